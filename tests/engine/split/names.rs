//! Components whose names are stored in a code page, or decomposed.

use super::*;

/// Names as a STEP file spells them, and as Python's codecs store them.
const STORED_NAMES: [(&str, &[u8]); 9] = [
    ("Gehäuse", b"Geh\x84use"),
    ("Støtte", b"St\x9btte"),
    ("Łożysko", b"\x9do\xbeysko"),
    ("Корпус", b"\x8a\xae\xe0\xaf\xe3\xe1"),
    ("Βάση", b"\x81\xe1\xa9\x9e"),
    ("部品表", b"\x95\x94\x95i\x95\x5c"),
    ("轴承座", b"\xd6\xe1\xb3\xd0\xd7\xf9"),
    ("브래킷", b"\xba\xea\xb7\xa1\xc5\xb6"),
    ("Gehäuse", b"Geha\xcc\x88use"),
];

#[test]
fn an_archives_names_are_found_in_any_code_page_and_decomposed() {
    for (name, stored) in STORED_NAMES {
        // The assembly's own folder has such a name too, which no file spells.
        let blank = "@".repeat(stored.len());
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, text) in [
            (format!("{blank}/{blank}/a.stp"), leaf("A")),
            (format!("{blank}/{blank}/{blank}.stp"), kit(&[("a.stp", 100)])),
            (format!("{blank}/top.stp"), kit(&[(&format!("{name}/{name}.stp"), 1000)])),
        ] {
            archive.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(text.as_bytes()).unwrap();
        }
        let mut bytes = archive.finish().unwrap().into_inner();
        while let Some(at) = bytes.windows(blank.len()).position(|it| it == blank.as_bytes()) {
            bytes[at..][..stored.len()].copy_from_slice(stored);
        }
        let document = options().read(bytes).unwrap();
        assert_eq!((starts(&document, Role::Edge), warnings(&document)), (vec![1100], vec![]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_folders_names_are_found_in_any_code_page_and_decomposed() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    for (name, stored) in STORED_NAMES {
        let top = folder(&[("top.stp", kit(&[(&format!("{name}/pair.stp"), 1000)]))]);
        let inner = top.path().join(OsStr::from_bytes(stored));
        fs::create_dir(&inner).unwrap();
        fs::write(inner.join("pair.stp"), kit(&[(name, 100)])).unwrap();
        fs::write(inner.join(OsStr::from_bytes(stored)), leaf("A")).unwrap();
        let document = options().open(top.path().join("top.stp")).unwrap();
        assert_eq!((starts(&document, Role::Edge), warnings(&document)), (vec![1100], vec![]));
        assert!(document.component_paths().iter().all(|path| path.is_file()), "{name}");
    }
}
