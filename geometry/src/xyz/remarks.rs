//! What the user is told of a file that is read.

/// Each names its lines.
#[derive(Debug, Default)]
pub struct Remarks {
    /// How the file was understood, where that is not plain.
    pub notes: Vec<String>,
    /// Why the molecule may not be the one that is meant.
    pub warnings: Vec<String>,
}

impl Remarks {
    pub(super) fn note(&mut self, text: String) {
        self.notes.push(text);
    }

    pub(super) fn warn(&mut self, text: String) {
        self.warnings.push(text);
    }
}
