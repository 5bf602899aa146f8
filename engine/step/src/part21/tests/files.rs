//! Files as people have them, and files that are something else.

use std::io::{Cursor, Write};

use callout_core::limits::Limits;
use encoding_rs::{Encoding, GB18030, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use flate2::write::GzEncoder;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;

fn named(name: &str) -> String {
    file("", &format!("#1=REPRESENTATION_ITEM('{name}');"))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn ordinary_variations_change_nothing() {
    let clean = named("Größe 図");
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{clean}").encode_utf16().flat_map(order).collect()
    };
    let sections = "ENDSEC;ANCHOR;<it's>=#1;ENDSEC;REFERENCE;#5=<a.stp#b>;ENDSEC;DATA('a',('S'));ENDSEC;DATA('b',('S'));";
    let variations: [Vec<u8>; _] = [
        format!("\u{feff}{clean}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        clean.replace('\n', "").into(),
        clean.bytes().flat_map(|byte| [byte, b'\r', b'\n']).collect(),
        clean.replace("ENDSEC;DATA;", sections).into(),
        clean.replace("ISO", "iso").replace("ENDSEC", "endsec").replace("DATA", "data").into(),
        format!("/* saved */ \n{clean}").into(),
        clean.replacen("ISO-10303-21;", "", 1).into(),
        clean.replacen("ISO-10303-21;", "/* no first line */ ", 1).into(),
        clean.replacen("ISO-10303-21;", "ISO-10303-21\n", 1).into(),
        clean.replace(';', " ; ").into(),
        clean.replace("Grö", "G\x0cr\x1bö").replace("_ITEM", "\x0c_IT\x0bEM").into(),
        clean.replace("DATA;", "ANCHOR;<FrontEndSection>=#1;<a;b>='ENDSEC;';ENDSEC;DATA;").into(),
        format!("<<<<<<< ours\n{clean}=======\n").into(),
        format!("Subject: it's here\n{clean}").into(),
        [clean.as_bytes(), b"SIGNATURE #2=A('\xff\xfe\x1a\0"].concat(),
        gzip(clean.as_bytes()),
        zip(&[
            ("read me.txt", "hello"),
            ("__MACOSX/._a.stp", &named("no")),
            ("parts/a.stp", &clean),
        ]),
        zip(&[("other.p21", &named("no")), ("ISO-10303.p21", &clean)]),
        gzip(&zip(&[("a", &clean)])),
    ];
    for (number, bytes) in variations.into_iter().enumerate() {
        let exchange = read(bytes).unwrap();
        assert_eq!(
            (exchange.diagnostics(), exchange.instance_count()),
            (&[][..], 1),
            "variation {number}"
        );
        assert_eq!(instance(&exchange, 1).name(), "Größe 図", "variation {number}");
        let Header { description, preprocessor, schema, .. } = exchange.header();
        assert_eq!([description, preprocessor, schema], ["a b", "pre", "AUTOMOTIVE_DESIGN"]);
    }
}

#[test]
fn lines_are_counted_whatever_ends_them_and_whatever_the_encoding() {
    for ending in ["\n", "\r", "\r\n"] {
        let text = file("", "#1=A('Größe');\n\n#2\n=A();#3=A();").replace('\n', ending);
        for bytes in [text.as_bytes(), &WINDOWS_1252.encode(&text).0] {
            let exchange = read(bytes).unwrap();
            assert_eq!(exchange.instances().map(Instance::line).collect::<Vec<_>>(), [2, 4, 5]);
        }
    }
}

#[test]
fn code_pages_are_guessed_from_a_few_words() {
    let cases: [(&Encoding, &str); _] = [
        (WINDOWS_1252, "Ø20 ±0.1, 45°±1°, µm, ø12, Größe prüfen, Maße Ø8, pièce, ÉCHELLE, Stål"),
        (WINDOWS_1250, "Ostre krawędzie stępić na długości"),
        (WINDOWS_1251, "Вид А, Сталь 45, ФАСКА 45°, ЧЕРТЕЖ, Деталь, ГОСТ 2789"),
        (SHIFT_JIS, "表示, 図面, ソ, 寸法表, 面取り, バリなきこと, 十能, 日本語"),
        (
            GB18030,
            "技术要求, 倒角, 去毛刺, 未注圆角 R2, 材料, 表面粗糙度, ⌀ 直径, 未注圆角半径R3, 未注, 圆锥",
        ),
        (encoding_rs::EUC_KR, "지시 없는 모서리는 모두 둥글게 가공할 것"),
    ];
    for (encoding, texts) in cases {
        for text in texts.split(", ") {
            let exchange = read(encoding.encode(&named(text)).0).unwrap();
            let note = &exchange.diagnostics()[0];
            assert!(note.severity == Severity::Note && note.message.contains("--encoding"));
            assert_eq!(instance(&exchange, 1).name(), text, "{}", note.message);
        }
    }
}

#[test]
fn utf8_that_would_also_be_chinese_stays_utf8() {
    for text in ["±0.1 ø12 45°", "µм", "éα", "деталь δ", "ааб", "φ径"] {
        let exchange = read(named(text)).unwrap();
        assert_eq!((&*instance(&exchange, 1).name(), exchange.diagnostics()), (text, &[][..]));
    }
}

#[test]
fn a_reference_within_the_file_leads_to_its_anchor() {
    let sections = "ANCHOR;<t> = #1 {a:'b'};<v>=2.;ENDSEC;REFERENCE;#8=<#t>;#9 = <#1>;ENDSEC;DATA;";
    let exchange = read(file("", "#1=A();#2=B(#8,#9);").replace("DATA;", sections)).unwrap();
    let user = instance(&exchange, 2);
    assert!(user.parameters().map(|it| it.instance().unwrap().id().0).eq([1, 1]));
    assert!(
        user.references().eq([Ok(instance(&exchange, 1)); 2]) && exchange.diagnostics().is_empty()
    );
}

#[test]
fn instances_in_scopes_are_read_like_any_others() {
    let data =
        "#1=&SCOPE\n#2= &SCOPE #3=C();ENDSCOPE /#3/ (A()B(#3));\nENDSCOPE\nA(#2);\n#4=&SCOPE";
    let exchange = read(file("", data)).unwrap();
    let read = exchange.instances().map(|it| (it.id().0, it.type_name(), it.line()));
    assert_eq!(read.collect::<Vec<_>>(), [(1, "a", 2), (2, "a", 3), (3, "c", 3)]);
    assert_eq!(faults(&exchange), [(Code::Syntax, Some(4), Some(6))]);
}

#[test]
fn the_writer_is_a_program_and_not_its_operating_system() {
    for system in ["UNIX", "Windows NT 4.0", "HP-UX", "Win64", " ", "Unknown"] {
        assert_eq!(read(file(system, "")).unwrap().header().originating_system, "", "{system}");
    }
    for system in ["Modeller for Windows", "NX 8.5"] {
        assert_eq!(read(file(system, "")).unwrap().header().originating_system, system);
    }
}

#[test]
fn a_complex_instance_is_named_by_its_most_telling_entity() {
    let exchange = Exchange::from_data(
        "#1=(CHARACTERIZED_OBJECT()TESSELLATED_ANNOTATION_OCCURRENCE());
         #2=(ANNOTATION_CURVE_OCCURRENCE()DRAUGHTING_ANNOTATION_OCCURRENCE()
             GEOMETRIC_REPRESENTATION_ITEM()PROJECTION_CURVE());
         #3=(ANNOTATION_OCCURRENCE()DRAUGHTING_ANNOTATION_OCCURRENCE()GEOMETRIC_REPRESENTATION_ITEM());",
    );
    let names: Vec<_> = exchange.instances().map(Instance::type_name).collect();
    assert_eq!(
        names,
        [
            "tessellated_annotation_occurrence",
            "projection_curve",
            "draughting_annotation_occurrence"
        ]
    );
}

#[test]
fn a_second_byte_that_is_a_backslash_may_be_doubled_or_not() {
    for (name, meant) in
        [("表示 表", "表示 表"), (r"表\示 表\", "表示 表"), (r"表\\示 表\X\B1", r"表\示 表±")]
    {
        let exchange = read(SHIFT_JIS.encode(&named(&format!("すべての{name}"))).0).unwrap();
        assert_eq!(instance(&exchange, 1).name(), format!("すべての{meant}"));
    }
}

#[test]
fn a_named_encoding_is_obeyed_and_its_misfits_are_reported() {
    let with = |name: &str| {
        let options = ReadOptions { encoding: Some(name.into()), ..ReadOptions::default() };
        Exchange::read(WINDOWS_1251.encode(&named("Ш")).0.into(), &options)
    };
    let exchange = with("CP1251").unwrap();
    assert_eq!((&*instance(&exchange, 1).name(), exchange.diagnostics()), ("Ш", &[][..]));
    assert_eq!(faults(&with("utf-8").unwrap()), [(Code::Encoding, Some(1), Some(2))]);
    assert!(matches!(with("klingon"), Err(Error::Argument(_))));
}

#[test]
fn wrong_files_are_told_what_they_are() {
    let iges = format!("{:72}S      1\n", "A part");
    let ifc = file("", "").replace("AUTOMOTIVE_DESIGN", "IFC4");
    let cases: [(&[u8], &str); _] = [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (ifc.as_bytes(), "IFC"),
        (iges.as_bytes(), "IGES"),
        (b"  0\r\nSECTION\r\n  2\r\nHEADER", "DXF"),
        (b"999\nmade by\n0\nSECTION\n", "DXF"),
        (b"AC1032\0\0\0", "DWG"),
        (b"%PDF-1.7\nISO-10303-21;", "PDF"),
        (b"<?xml version='1.0'?><iso_10303_28>", "STEP XML"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"\n<!DOCTYPE html><pre>ISO-10303-21;", "HTML"),
        (b"\x89PNG\r\n", "picture"),
        (&zip(&[("a.txt", "a"), ("b.txt", "b")]), "no STEP file"),
        (b"\x1f\x8b\x08\0", "damaged"),
        (b"hello", "not a STEP file"),
    ];
    for (bytes, cause) in cases {
        let result = read(bytes);
        assert!(
            matches!(&result, Err(Error::NotStep(it)) if it.contains(cause)),
            "{cause}: {result:?}"
        );
    }
}

#[test]
fn unpacking_stops_at_the_limit() {
    let text = named(&" ".repeat(100_000));
    for packed in [gzip(text.as_bytes()), zip(&[("a", &text)])] {
        let within = |unpacked_size| {
            let mut limits = Limits::default();
            limits.unpacked_size = unpacked_size;
            Exchange::read(packed.clone(), &ReadOptions { limits, ..ReadOptions::default() })
        };
        assert!(within(text.len()).is_ok());
        assert!(
            matches!(within(text.len() - 1), Err(Error::Limit(it)) if it.contains("unpacked-size"))
        );
    }
}

#[test]
fn an_archive_cut_short_gives_its_start() {
    let data: String =
        (1..20_000).map(|id| format!("#{id}=A({});\n", id * 7919 % 10_007)).collect();
    let text = file("", &data);
    for packed in [gzip(text.as_bytes()), zip(&[("a", &text)])] {
        let exchange = read(&packed[..packed.len() / 2]).unwrap();
        assert!(
            (5_000..15_000).contains(&exchange.instance_count())
                && !exchange.diagnostics().is_empty()
        );
    }
}

#[test]
fn an_archive_of_several_says_which_was_read() {
    let exchange = read(zip(&[("a.stp", &named("a")), ("b.stp", &named("b"))])).unwrap();
    assert!(exchange.diagnostics()[0].message.contains("only a.stp"));
}
