//! Scans beneath SXF sheets. No real example is at hand, so these follow the format's description.

mod codings;

use std::io::{Cursor, ErrorKind, Write};

use callout_engine::{
    Appearance, Backend, Code, Colour, Diff, Document, Limits, OpenOptions, Rasteriser,
};

use crate::fixture::{Fixture, newest, portable};
use crate::support::likeness::assert_alike;
use crate::support::{readers, root, tools};

/// Clockwise from the scan's lower left corner.
const UPRIGHT: &str = "'(10,10,50,50,10)','(10,30,30,10,10)'";
const BLUE: [u8; 3] = [0, 0, 255];
const WHITE: [u8; 3] = [255; 3];

/// An image whose top left quarter is dark.
fn flag(kind: &str) -> Vec<u8> {
    tools::pipe(tools::python("images.py").args(["flag", kind, "403", "200"]), b"")
}

/// A red line along y = 25, and after it a blue frame in a group with this name.
fn sheet(group: &str, corners: &str) -> String {
    format!(
        r"ISO-10303-21;HEADER;FILE_DESCRIPTION(('SCADEC level2 feature_mode'),'2;1');ENDSEC;DATA;
        /*SXF #10 = polyline_feature('1','4','1','1','5',{corners}) SXF*/
        /*SXF #20 = sfig_org_feature(\'{group}\','3') SXF*/
        /*SXF #30 = line_feature('2','2','1','7','0','25','60','25') SXF*/
        /*SXF #40 = sfig_locate_feature('0',\'{group}\','0','0','0','1','1') SXF*/
        /*SXF #50 = drawing_sheet_feature(\'\','9','1','60','40') SXF*/
        /*SXF #60 = layer_feature(\'scan\','1') SXF*/
        /*SXF #70 = layer_feature(\'line\','1') SXF*/
        ENDSEC;END-ISO-10303-21;"
    )
}

fn options(files: &[(&str, &[u8])]) -> OpenOptions {
    let files: Vec<_> =
        files.iter().map(|(name, bytes)| (name.to_string(), bytes.to_vec())).collect();
    portable().resolver(move |path| {
        files
            .iter()
            .find(|(name, _)| name == path)
            .map(|it| it.1.clone())
            .ok_or(ErrorKind::NotFound.into())
    })
}

fn fixture(document: Document) -> Fixture {
    Fixture { scene: document.scene(document.default_view()), document }
}

fn with_scan(file: &[u8], corners: &str) -> Fixture {
    fixture(options(&[("a.tif", file)]).read(sheet("$$RASTER$$a.tif", corners)).unwrap())
}

/// The colours in the frame's top left, top right, bottom left and bottom right quarters.
fn quarters(sheet: &Fixture) -> [[u8; 3]; 4] {
    let ink = sheet.ink([0.0, 0.0, 60.0, 40.0]);
    [[29.5, 20.5], [30.5, 28.0], [20.0, 19.5], [40.0, 15.0]].map(|[x, y]| ink.colour(x, y))
}

#[test]
fn a_scan_fills_its_frame_in_the_frames_colour_beneath_all_else() {
    for kind in ["group4", "reversed"] {
        let sheet = with_scan(&flag(kind), UPRIGHT);
        assert_eq!(
            (quarters(&sheet), sheet.warnings()),
            ([BLUE, WHITE, WHITE, WHITE], vec![]),
            "{kind}"
        );
        assert_eq!(sheet.ink([0.0, 0.0, 60.0, 40.0]).colour(20.0, 25.0), [255, 0, 0]);
    }
    let scan = flag("group4");
    let anticlockwise = with_scan(&scan, "'(10,50,50,10,10)','(10,10,30,30,10)'");
    assert_eq!(quarters(&anticlockwise), [BLUE, WHITE, WHITE, WHITE]);
    let turned = with_scan(&scan, "'(50,10,10,50,50)','(10,10,30,30,10)'");
    assert_eq!(quarters(&turned), [WHITE, WHITE, BLUE, WHITE]);

    let photo = with_scan(&flag("jpeg"), UPRIGHT).ink([0.0, 0.0, 60.0, 40.0]);
    for ([x, y], colour) in [([15.0, 22.0], [0, 0, 120]), ([45.0, 15.0], [0, 200, 0])] {
        assert!(
            photo.colour(x, y).iter().zip(colour).all(|(own, wanted)| own.abs_diff(wanted) < 6)
        );
    }
}

#[test]
fn every_renderer_and_format_shows_the_sample_alike() {
    let options = portable().external_files(true);
    let sample = fixture(options.open(root().join("samples/scanned/site.sfc")).unwrap());
    assert_eq!((sample.warnings(), sample.document.component_paths().len()), (vec![], 3));
    let (scene, viewport) = (&sample.scene, sample.scene.viewport([1040, 600]));
    let [cpu, gpu] = [Backend::Cpu, Backend::Gpu].map(|backend| Rasteriser::new(backend).unwrap());
    for paper in [Colour::WHITE, Colour::BLACK, Colour::TRANSPARENT] {
        let look = Appearance::on(paper);
        let [cpu, gpu] = [&cpu, &gpu].map(|it| it.render(scene, &viewport, &look).unwrap());
        assert_alike("scans", &cpu, &gpu, paper);
    }
    let mut look = Appearance::default();
    readers::assert_both_match("scans", scene, &look, scene.camera(), scene.bounds(), 2.0, true);

    look.hidden_layers = ["scans", "works"].map(String::from).into();
    assert!(cpu.render(scene, &viewport, &look).unwrap().pixels().iter().all(|&byte| byte == 255));
}

#[test]
fn an_archive_holds_its_scans_and_attributes_under_names_in_shift_jis() {
    let attributes = r#"<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE SxfAttributeXML SYSTEM "SAF.dtd">
        <SxfAttributeXML version="3.0"><Figure id="7" name="a"><AttributeSet name="b">
        <Attr name="画像">表.TIF</Attr></AttributeSet></Figure></SxfAttributeXML>"#;
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let drawing = sheet("$$ATRF$$7", UPRIGHT);
    for (name, bytes) in [
        ("@@.tif", &flag("group4")[..]),
        ("plan.saf", attributes.as_bytes()),
        ("plan.sfc", drawing.as_bytes()),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    let mut bytes = zip.finish().unwrap().into_inner();
    while let Some(at) = bytes.windows(6).position(|name| name == b"@@.tif") {
        bytes[at..at + 2].copy_from_slice(b"\x95\x5c");
    }
    let sheet = fixture(newest().external_files(true).read(bytes.clone()).unwrap());
    assert_eq!((quarters(&sheet)[0], sheet.warnings()), (BLUE, vec![]));
    // A library opens no other file until it is asked to.
    assert_eq!(fixture(newest().read(bytes).unwrap()).warnings(), [(Code::MissingFile, 20)]);
}

#[test]
fn a_scan_that_cannot_be_had_leaves_its_frame_and_a_warning_that_names_it() {
    let (scan, drawing) = (flag("group4"), sheet("$$ATRU$$1$$a$$画像$$a.tif", UPRIGHT));
    let mut few = Limits::default();
    few.scan_pixels = 403 * 200 - 1;
    for (options, code, words) in [
        (options(&[]), Code::MissingFile, "'a.tif' is not found"),
        (
            options(&[("a.tif", &scan[..scan.len() / 2])]),
            Code::MissingFile,
            "'a.tif' cannot be read",
        ),
        (options(&[("a.tif", b"GIF89a")]), Code::MissingFile, "neither TIFF nor JPEG"),
        (options(&[("a.tif", &scan)]).limits(few), Code::Limit, "403 x 200 pixels"),
    ] {
        let sheet = fixture(options.read(drawing.clone()).unwrap());
        assert_eq!((sheet.warnings(), quarters(&sheet)), (vec![(code, 20)], [WHITE; 4]));
        assert!(sheet.scene.diagnostics().iter().any(|it| it.message.contains(words)), "{words}");
        sheet.assert_bounds(10, [10.0, 10.0, 50.0, 30.0]);
    }

    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("in")).unwrap();
    std::fs::write(folder.path().join("a.tif"), &scan).unwrap();
    std::fs::write(folder.path().join("in/a.sfc"), sheet("$$RASTER$$../a.tif", UPRIGHT)).unwrap();
    let outside = newest().external_files(true).open(folder.path().join("in/a.sfc"));
    assert_eq!(fixture(outside.unwrap()).warnings(), [(Code::MissingFile, 20)]);
}

#[test]
fn a_scan_that_is_cut_short_is_drawn_as_far_as_it_goes_with_a_warning() {
    let photo = flag("jpeg");
    let sheet = with_scan(&photo[..photo.len() * 3 / 4], UPRIGHT);
    assert_eq!(sheet.warnings(), [(Code::MissingFile, 20)]);
    assert!(sheet.scene.diagnostics().iter().any(|it| it.message.contains("'a.tif' is cut short")));
    assert!(sheet.ink([0.0, 0.0, 60.0, 40.0]).colour(45.0, 28.0)[1].abs_diff(200) < 6);
}

#[test]
fn the_scan_size_limit_counts_bytes() {
    let warnings = |kind, bytes| {
        let mut limits = Limits::default();
        limits.scan_size = bytes;
        let options = options(&[("a.tif", &flag(kind))]).limits(limits);
        let sheet = fixture(options.read(sheet("$$RASTER$$a.tif", UPRIGHT)).unwrap());
        let named = sheet.scene.diagnostics().iter().filter(|it| it.message.contains("scan-size"));
        (sheet.warnings(), named.count())
    };
    assert_eq!(warnings("jpeg", 403 * 200 * 3 - 1), (vec![(Code::Limit, 20)], 1));
    assert_eq!(warnings("jpeg", 403 * 200 * 3), (vec![], 0));
    assert_eq!(warnings("group4", 403 * 200 / 3), (vec![], 0));
}

#[test]
fn a_diff_sees_another_scan_in_the_same_frame() {
    let [old, same, new] =
        ["group4", "reversed", "jpeg"].map(|kind| with_scan(&flag(kind), UPRIGHT).document);
    assert_eq!(Diff::new(&old, &same).changes().len(), 0);
    let changes =
        Diff::new(&old, &new).changes().iter().map(ToString::to_string).collect::<Vec<_>>();
    assert!(changes.len() == 1 && changes[0].contains("scan"), "{changes:?}");
}
