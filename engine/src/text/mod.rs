//! Fonts, fallback, and the layout of a string under a style.
