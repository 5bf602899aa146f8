//! From a name as a file gives it to the paths that may be tried for it.

use unicode_normalization::UnicodeNormalization;

/// The paths to try for a name that is written in the file at `from`, the likeliest first.
///
/// A relative name is looked for in the folder of `from`, then in the top folder. An absolute name,
/// or one that climbs out of the top folder, comes from another machine. So only its last component
/// is tried in those two folders.
pub fn paths(from: &str, written: &str) -> Vec<String> {
    let folder = from.rsplit_once('/').map_or("", |(folder, _)| folder);
    let mut paths = Vec::new();
    for spelling in [Some(written.to_owned()), percent_decoded(written)].into_iter().flatten() {
        let name = spelling.trim().replace('\\', "/");
        let is_relative = !name.starts_with('/') && !name.contains(':');
        for name in is_relative.then_some(&*name).into_iter().chain([last_name(&name)]) {
            for path in [folder, ""].into_iter().filter_map(|folder| joined(folder, name)) {
                if !paths.contains(&path) {
                    paths.push(path);
                }
            }
        }
    }
    paths
}

/// The last component of a path: what follows the folders, the drive or the scheme.
pub fn last_name(path: &str) -> &str {
    path.rsplit(['/', '\\', ':']).next().unwrap_or(path)
}

/// A name as it is compared where its own spelling is not found: in lower case, and composed, since
/// macOS often stores a letter and its accent apart.
pub(super) fn folded(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

/// Joins `name` to `folder`, resolving `.` and `..`. `None` if the result leaves the top folder,
/// names no file, or has a control character.
fn joined(folder: &str, name: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(name.split('/')) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ if part.contains(char::is_control) => return None,
            _ => parts.push(part),
        }
    }
    (!matches!(last_name(name), "" | "." | "..")).then(|| parts.join("/"))
}

/// Undoes the escapes of a URL, as in `my%20part.stp`. `None` if one is malformed.
fn percent_decoded(name: &str) -> Option<String> {
    let mut pieces = name.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

#[cfg(test)]
mod tests {
    use super::paths;

    #[test]
    fn no_name_leads_out_of_the_top_folder() {
        for (written, expected) in [
            ("a.stp", &["sub/a.stp", "a.stp"][..]),
            (r".\parts\a.stp", &["sub/parts/a.stp", "parts/a.stp", "sub/a.stp", "a.stp"]),
            ("../other/a.stp", &["other/a.stp", "sub/a.stp", "a.stp"]),
            ("../../a.stp", &["sub/a.stp", "a.stp"]),
            ("/home/a.stp", &["sub/a.stp", "a.stp"]),
            (r"C:\work\a.stp", &["sub/a.stp", "a.stp"]),
            ("C:a.stp", &["sub/a.stp", "a.stp"]),
            (r"\\server\share\a.stp", &["sub/a.stp", "a.stp"]),
            ("file:///x/a%20b.stp", &["sub/a%20b.stp", "a%20b.stp", "sub/a b.stp", "a b.stp"]),
            ("..", &[]),
            ("parts/", &[]),
            ("a\0.stp", &[]),
        ] {
            assert_eq!(paths("sub/kit.stp", written), expected, "{written}");
        }
        assert_eq!(paths("kit.stp", "%2e%2e%2fa.stp"), ["%2e%2e%2fa.stp", "a.stp"]);
    }
}
