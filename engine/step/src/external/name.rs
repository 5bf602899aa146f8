//! From a name as a file gives it to the paths that may be tried for it.

/// The paths for a name that is written in the file at `from`, the likeliest first.
///
/// A relative name is taken from the folder of `from`, then from the top. Any other, and one that
/// climbs out, comes from another machine, so only its last name is tried there.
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

/// What follows the folders, the drive or the scheme.
pub fn last_name(path: &str) -> &str {
    path.rsplit(['/', '\\', ':']).next().unwrap_or(path)
}

/// Nothing if it leads out of the top folder, or to no name.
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

/// As an address spells `my part.stp`: `my%20part.stp`.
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
