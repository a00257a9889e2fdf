//! The owning builder. Data moves one way: `GridBuilder`, `GridPlan`, `BatchedGrid`.

mod batched;
mod batches;
mod cell;
mod derivatives;
mod plan;
mod settings;

pub use batched::BatchedGrid;
pub use batches::Arrays;
pub use derivatives::Derivatives;
pub use plan::GridPlan;
pub use settings::GridBuilder;
