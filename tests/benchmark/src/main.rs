//! Times callout against its peers.

fn main() {}
