//! The columns that the user names.

/// How an error ends when these options would settle it.
pub(super) const ADVICE: &str = "name them by title or number with --x-column and --w-column";

/// The columns of the nodes and of the weights, where the user names them.
#[derive(Default)]
pub struct Choice {
    pub(super) x: Option<Column>,
    pub(super) w: Option<Column>,
}

impl Choice {
    /// Each is a title, or a number from 1; in an npz, a key.
    pub fn new(x: Option<&str>, w: Option<&str>) -> Self {
        let [x, w] = [x, w].map(|text| text.map(Column::parse));
        Self { x, w }
    }

    pub fn is_made(&self) -> bool {
        self.x.is_some() || self.w.is_some()
    }

    /// The titles that a header must have.
    pub(super) fn titles(&self) -> impl Iterator<Item = &str> {
        let columns = self.x.iter().chain(&self.w);
        columns.filter_map(|column| match column {
            Column::Title(title) => Some(title.as_str()),
            Column::Position(_) => None,
        })
    }
}

#[derive(Clone)]
pub(super) enum Column {
    /// Counted from 0.
    Position(usize),
    /// In lower case.
    Title(String),
}

impl Column {
    fn parse(text: &str) -> Self {
        match text.trim().parse::<usize>() {
            Ok(number @ 1..) => Self::Position(number - 1),
            _ => Self::Title(text.trim().to_lowercase()),
        }
    }

    pub(super) fn is(&self, position: usize, title: &str) -> bool {
        match self {
            Self::Position(chosen) => *chosen == position,
            Self::Title(chosen) => *chosen == title.to_lowercase(),
        }
    }
}
