//! What the test binaries that draw share: where things are, and how pictures are compared.

#![allow(dead_code, reason = "each test binary uses a part")]

mod checkout;
pub mod instances;
pub mod likeness;
pub mod random;
pub mod readers;

pub use checkout::*;
