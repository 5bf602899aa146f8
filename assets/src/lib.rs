//! The lettering and symbol shapes of callout.
