//! The command, as a user runs it. All these tests make one program, so they link once.

mod check;
mod filter;
mod gauss;
mod geometry;
mod grids;
mod inputs;
mod molecule;
mod output;
mod release_35d08ff;
mod release_4ce2e09;
mod release_ec40882;
mod run;
mod sources;
mod usage;
mod xyz;
