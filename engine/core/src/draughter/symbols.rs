//! The pre-defined terminators and point markers, as types.

macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($variant:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl $type {
            /// Every variant, in order of name.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in ISO 10303.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

named! {
    /// The symbol that ends a leader or a dimension line. A blanked one hides the line beneath it.
    Terminator {
        BlankedArrow "blanked arrow",
        BlankedBox "blanked box",
        BlankedDot "blanked dot",
        BlankedTriangle "blanked triangle",
        DimensionOrigin "dimension origin",
        FilledArrow "filled arrow",
        FilledBox "filled box",
        FilledDot "filled dot",
        FilledTriangle "filled triangle",
        IntegralSymbol "integral symbol",
        OpenArrow "open arrow",
        Slash "slash",
        UnfilledArrow "unfilled arrow",
        UnfilledTriangle "unfilled triangle",
    }
}

named! {
    /// The symbol that marks a point.
    Marker {
        Asterisk "asterisk",
        Circle "circle",
        Dot "dot",
        Plus "plus",
        Square "square",
        Triangle "triangle",
        X "x",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lettering::{MARKERS, TERMINATORS};

    #[test]
    fn every_built_in_shape_has_a_variant() {
        assert!(Terminator::ALL.iter().map(|kind| kind.name()).eq(TERMINATORS));
        assert!(Marker::ALL.iter().map(|kind| kind.name()).eq(MARKERS));
    }
}
