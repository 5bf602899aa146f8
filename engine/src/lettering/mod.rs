//! The built-in stroke lettering and the shapes of the named symbols.
