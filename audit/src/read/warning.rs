//! What a reader did with lines that could be read in another way.

use super::table::Place;

/// Any more are only counted.
const MOST_SHOWN: usize = 10;

#[derive(Clone, Default)]
pub struct Warnings {
    shown: Vec<(Place, String)>,
    count: usize,
    /// The rows that were taken as points, and may be none.
    pub doubtful: Vec<Place>,
}

impl Warnings {
    /// `text` goes on from "line 4".
    pub fn add(&mut self, place: Place, text: impl ToString) {
        self.count += 1;
        if self.count <= MOST_SHOWN {
            self.shown.push((place, text.to_string()));
        }
    }

    /// For a row that may be `what` instead.
    pub(super) fn doubt(&mut self, place: Place, what: &str) {
        self.doubtful.push(place);
        let text = format_args!("is taken as a point, but may be {what}; if so, put # before it");
        self.add(place, text);
    }

    /// The same with another text for the doubtful rows.
    pub fn settled(&self, text: &str) -> Self {
        let mut settled = self.clone();
        for (place, own) in &mut settled.shown {
            if self.doubtful.contains(place) {
                text.clone_into(own);
            }
        }
        settled
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        let more = self.count - self.shown.len();
        let more = (more > 0).then(|| format!("there are {more} more warnings"));
        let shown = self
            .shown
            .iter()
            .map(|(place, text)| format!("{place} {text}"));
        shown.chain(more)
    }
}
