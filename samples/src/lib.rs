//! Sample STEP drawings for callout.
