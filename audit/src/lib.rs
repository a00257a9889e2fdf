//! How the `multiexp` command reads tables of nodes and weights, and audits those of the MultiExp
//! rule. It is no public API, and may change in any release.

#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod read;
