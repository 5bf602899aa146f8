//! Text in HTML and XML.

use crate::commands::console::plain;

/// Safe between tags and within double quotes.
pub fn escaped(text: &str) -> String {
    plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
