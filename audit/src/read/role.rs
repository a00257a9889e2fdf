//! What a title or a name says that its numbers are.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Node,
    Weight,
    /// These three stand in where there is no x or w.
    Radius,
    RadialWeight,
    Probability,
    /// The size of the rule, unless it turns out to be an index.
    Size,
    Index,
    /// Such as `ln w` or `x_error`: never read unless the user names it.
    Derived,
    Other,
}

impl Role {
    /// The role of a title such as `X`, `w_i`, `Nodes` or `weight (a.u.)`.
    pub fn of(title: &str) -> Self {
        let title = title.to_lowercase();
        let words = title.split(|c: char| !c.is_alphabetic());
        let roles: Vec<Self> = words.map(Self::of_word).collect();
        let ratio = title.replace(' ', "").starts_with("w/x");
        // "node weight" is a weight, and "w(x)" is one too.
        match roles.iter().find(|&&role| role != Self::Other) {
            _ if ratio || roles.contains(&Self::Derived) => Self::Derived,
            _ if roles.contains(&Self::Weight) => Self::Weight,
            first => first.copied().unwrap_or(Self::Other),
        }
    }

    pub(super) fn of_word(word: &str) -> Self {
        match word {
            "x" | "xi" | "xk" | "node" | "nodes" | "point" | "points" | "root" | "roots"
            | "abscissa" | "abscissas" | "abscissae" | "position" | "positions" => Self::Node,
            "w" | "wi" | "wk" | "wt" | "wts" | "wgt" | "weight" | "weights" | "mass" | "masses"
            | "gewicht" | "gewichte" | "poids" | "peso" | "pesos" => Self::Weight,
            "r" | "ri" | "radius" | "radii" => Self::Radius,
            "u" | "ui" | "dr" => Self::RadialWeight,
            "probability" | "probabilities" | "prob" | "pmf" | "count" | "counts" => {
                Self::Probability
            }
            "n" | "size" => Self::Size,
            "i" | "j" | "k" | "index" | "idx" | "no" | "nr" | "id" | "row" => Self::Index,
            "ln" | "log" | "lnw" | "logw" | "sqrt" | "cdf" | "cum" | "cumulative" | "err"
            | "error" | "uncertainty" => Self::Derived,
            _ => Self::Other,
        }
    }

    pub(super) fn is_x(self) -> bool {
        matches!(self, Self::Node | Self::Radius)
    }

    pub(super) fn is_w(self) -> bool {
        matches!(self, Self::Weight | Self::RadialWeight | Self::Probability)
    }
}
