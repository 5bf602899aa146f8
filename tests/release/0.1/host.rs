//! A program written against callout-engine 0.1. It uses every public item of that release, and
//! states the types. Never edit it to make it compile: mend the engine.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use std::sync::Arc;

use callout_engine::glam::{DAffine3, DMat4, DVec2, DVec3, dvec2, dvec3};
use callout_engine::{
    Alignment, Annotation, Appearance, Backend, Bounds, Camera, Change, Code, Colour, Diagnostic,
    Diff, Document, Draughter, Edit, EditKind, Error, FontFile, Fonts, InstanceId, Item,
    ItemBuilder, ItemId, Limits, Marker, Mesh, Occurrence, OpenOptions, Overlay, Page, Path,
    Picture, Product, ProductRelationship, Progress, Rasteriser, Rect, Report, Revision, Role,
    Scene, SceneOptions, Severity, Snap, SnapKind, Source, Status, Stroke, Subject, Target,
    Terminator, TextPath, TextStyle, View, ViewKind, ViewReport, Viewport, gpu, to_pdf, wgpu,
};
use serde::Serialize;

const BRACKET: &[u8] = include_bytes!("inputs/bracket.stp");
const HOUSING: &[u8] = include_bytes!("inputs/housing-pmi.stp");
const PAIR: &[u8] = include_bytes!("inputs/handed-pair.stp");

/// Compiles only if each type has the traits.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

/// Compiles only if the value has the fields, with these types.
macro_rules! fields {
    ($value:expr => $($field:ident: $type:ty),+ $(,)?) => { $(let _: &$type = &$value.$field;)+ };
}

/// Hosts may have stored `variant as u8`, so the variants keep their numbers.
macro_rules! numbered {
    ($type:ty => $($variant:ident)+) => {
        let numbers = [$(<$type>::$variant as usize),+];
        assert!(numbers.into_iter().eq(0..numbers.len()), "{}: {numbers:?}", stringify!($type));
    };
}

fn open(bytes: &[u8]) -> Document {
    OpenOptions::new().fonts(Fonts::without_system_fonts()).read(bytes).unwrap()
}

#[test]
fn types_keep_their_traits() {
    implement!(
        Alignment, Annotation, Appearance, Backend, Bounds, Camera, Change, Code, Colour, Diagnostic,
        Diff, Edit, EditKind, Fonts, InstanceId, Item, ItemId, Limits, Marker, Mesh, Occurrence,
        OpenOptions, Page<'_>, Path, Picture, Product, ProductRelationship, Progress, Rect, Report,
        Revision, Role, SceneOptions, Severity, Snap, SnapKind, Source<'_>, Status, Stroke, Subject,
        Target, Terminator, TextPath, TextStyle, View, ViewKind, ViewReport, Viewport
        => Clone + Debug + Send + Sync
    );
    implement!(
        Document, Draughter, Error, FontFile, ItemBuilder<'_>, Overlay, Rasteriser, Scene,
        gpu::Frame, gpu::Renderer => Debug + Send + Sync
    );
    implement!(Code, Colour, EditKind, InstanceId, ItemId, Severity, SnapKind => Copy + Ord + Hash);
    implement!(
        Backend, Marker, Role, Status, Subject, Terminator, ViewKind, gpu::Detail, gpu::Target
        => Copy + Debug + Eq + Hash
    );
    implement!(Alignment, Limits, TextPath => Copy + Eq);
    implement!(Bounds, Camera, Rect, Snap, Viewport => Copy + PartialEq);
    implement!(SceneOptions => Copy);
    implement!(Diagnostic => Eq + Hash);
    implement!(Picture, Product, ProductRelationship, Target, View => Eq);
    implement!(Appearance, Edit, Mesh, Path, Stroke => PartialEq);
    implement!(
        Alignment, Appearance, Backend, Camera, Draughter, Fonts, Limits, OpenOptions, Path, Progress,
        Role, Scene, SceneOptions, Stroke, TextPath, gpu::Detail => Default
    );
    implement!(Change, Code, Colour, EditKind, InstanceId, Severity, ViewKind => Display);
    implement!(
        Annotation, Change, Code, Diagnostic, Diff, Edit, EditKind, InstanceId, Occurrence, Product,
        ProductRelationship, Rect, Report, Revision, Severity, Status, Subject, Target, View,
        ViewKind, ViewReport => Serialize
    );
    implement!(Colour => FromStr<Err = Error>);
    implement!(Error => std::error::Error + From<std::io::Error>);
}

#[test]
fn enums_keep_their_variants() {
    numbered!(Severity => Error Warning Note);
    numbered!(Subject => Annotation View Part);
    numbered!(EditKind => Added Removed Reworded Moved Reshaped Restyled Retied Visibility Renamed);
    numbered!(Status => Drawn Hidden Skipped);
    numbered!(ViewKind => Sheet SavedView Plane Model);
    numbered!(Backend => Auto Gpu Cpu);
    numbered!(Role => Annotation Edge Outline);
    numbered!(SnapKind => End Centre Middle Curve);
    numbered!(Alignment => Start Centre End);
    numbered!(gpu::Detail => Exact Moving);
    numbered!(Marker => Asterisk Circle Dot Plus Square Triangle X);
    numbered!(
        Terminator => BlankedArrow BlankedBox BlankedDot BlankedTriangle DimensionOrigin FilledArrow
        FilledBox FilledDot FilledTriangle IntegralSymbol OpenArrow Slash UnfilledArrow
        UnfilledTriangle
    );
    numbered!(
        Code => Syntax Encoding Reference Attributes Cycle Limit Geometry Units Unsupported
        MissingGlyph FontSubstituted FontDamaged MissingSymbol SizeGuessed Inferred Uncut Stray Blank
        TerminatorName MarkerName GlyphName FontEmpty FamilyEmpty TextStringItems TextItem
        DimensionTextName ModelName ModelItems AssociativityTarget AssociationItem ProductRelationship
    );
    // The one enum that hosts may match with no wildcard.
    match TextPath::default() {
        TextPath::Right => {}
        TextPath::Left | TextPath::Up | TextPath::Down => panic!("text runs to the right"),
    }
    let _: [fn(String) -> Error; 4] = [Error::NotStep, Error::Limit, Error::Argument, Error::Gpu];
    assert_eq!(Code::MissingGlyph.name(), "missing-glyph");
    assert_eq!((Marker::ALL[0].name(), Terminator::ALL[0].name()), ("asterisk", "blanked arrow"));
}

#[test]
fn opens_files() -> Result<(), Error> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("bracket.stp");
    std::fs::write(&path, BRACKET)?;

    let mut fonts = Fonts::without_system_fonts();
    fonts.add("damaged", vec![0; 4]).add_folder(folder.path())?;
    let file: Arc<FontFile> = fonts.covering('A').unwrap();
    let (family, bytes, index): (&str, &[u8], u32) = (file.family(), file.bytes(), file.index());
    assert!(family == "DejaVu Sans" && !bytes.is_empty() && index == 0);

    let (limits, progress) = (Limits::default(), Progress::default());
    fields!(limits => unpacked_size: usize, list_depth: usize, mapping_depth: usize, items: usize,
        curve_degree: usize, dashes: usize, hatch_lines: usize, tiles: usize, pixels: usize);
    let options = OpenOptions::new().fonts(Fonts::new()).fonts(fonts).encoding("utf-8");
    let options = options.limits(limits).progress(progress.clone()).symbols(&[folder.path()])?;
    let _: &Fonts = options.given_fonts();
    let document: Document = options.open(&path)?;
    assert_eq!(progress.fraction(), 1f32);
    let diagnostic: Diagnostic = document.report().diagnostics.remove(0);
    fields!(diagnostic => severity: Severity, code: Code, id: Option<InstanceId>, line: Option<u64>,
        message: String);
    assert_eq!(diagnostic.code, Code::FontDamaged);

    progress.cancel();
    assert!(progress.is_cancelled() && matches!(options.read(BRACKET), Err(Error::Cancelled)));
    assert!(matches!(Document::open(folder.path().join("absent")), Err(Error::Io(_))));
    assert!(matches!(Document::from_bytes("%PDF-1.7"), Err(Error::NotStep(_))));
    Ok(())
}

#[test]
fn lists_views_and_annotations() -> Result<(), Error> {
    let document = open(HOUSING);
    let views: &[View] = document.views();
    let names: Vec<&str> = views.iter().map(|view| view.name.as_str()).collect();
    assert_eq!(names, ["1 Overview", "2 Front", "3 Top", "from -Y", "from +Z", "model"]);
    let view: &View = document.view("2")?;
    fields!(view => index: usize, id: Option<InstanceId>, name: String, kind: ViewKind);
    assert_eq!((view.index, document.default_view().index, document.unit_mm(view)), (2, 1, 1.0));
    let _: (&str, BTreeSet<&str>) = (document.writer(), document.layers());
    assert_eq!(document.check(), Vec::<Diagnostic>::new());

    let report: Report = document.report_with(&SceneOptions::new().part(false));
    fields!(report => views: Vec<ViewReport>, annotations: Vec<Annotation>, products: Vec<Product>,
        product_relationships: Vec<ProductRelationship>, diagnostics: Vec<Diagnostic>);
    fields!(report.views[0] => view: View, bounds_mm: Rect, annotations: Vec<InstanceId>);
    let bore = report.annotations.iter().find(|it| it.name.contains("H7")).unwrap();
    let annotation: &Annotation = report.annotation(bore.id).unwrap();
    fields!(annotation => id: InstanceId, type_name: String, name: String, layers: Vec<String>,
        meaning: Option<String>, occurrences: Vec<Occurrence>, targets: Vec<Target>);
    fields!(annotation.occurrences[0] => id: InstanceId, type_name: String, name: String,
        curve_type: Option<String>, status: Status, reason: Option<String>, texts: Vec<String>,
        curve_length_mm: f64, associated: Vec<InstanceId>);
    let target = &annotation.targets[0];
    fields!(target => id: InstanceId, type_name: String, name: String, product: Option<InstanceId>,
        geometry: Vec<InstanceId>);
    assert!(report.describing(target.geometry[0]).any(|it: &Annotation| it.id == annotation.id));
    let _: Camera = document.camera_facing(annotation.id).unwrap();

    let InstanceId(number): InstanceId = annotation.id;
    let source: Source<'_> = document.source(InstanceId(number)).unwrap();
    fields!(source => type_name: &str, name: Cow<'_, str>, line: u64, text: Cow<'_, str>);
    assert!(source.text.starts_with(&format!("{}=", annotation.id)));

    let report = open(PAIR).report();
    let left = report.product_relationships[0].relating;
    let (relationship, right): (&ProductRelationship, &Product) =
        report.related(left).next().unwrap();
    fields!(relationship => id: InstanceId, relation_type: String, description: Option<String>,
        relating: InstanceId, related: InstanceId);
    fields!(right => id: InstanceId, product_id: String, name: String);
    assert_eq!(relationship.related, right.id);
    Ok(())
}

#[test]
fn measures_geometry() {
    let rect = Rect::new(0.0, 0.0, 4.0, 2.0);
    assert_eq!(Rect::around(rect.corners()), Rect { min: DVec2::ZERO, max: rect.size() });
    assert!(Rect::EMPTY.is_empty() && Rect::EMPTY.union(rect).contains(rect.centre()));
    assert!(rect.inflated(1.0).intersects(rect));

    let mut path = Path::new();
    path.move_to(DVec3::ZERO).line_to(DVec3::X).cubic_to(DVec3::X, DVec3::Y, DVec3::Y);
    path.arc(DVec3::ZERO, DVec3::Y, DVec3::X, 0.0, 1.0).close();
    path.append(&Path::ellipse(DVec3::ZERO, DVec3::X, DVec3::Y));
    assert!(!path.is_empty());
    let line = Path::polyline([DVec3::ZERO, dvec3(3.0, 4.0, 0.0)]).transformed(&DAffine3::IDENTITY);
    assert_eq!(line.length(), 5.0);
    let bounds: Bounds = line.bounds();
    assert_eq!(Bounds::around(bounds.corners()), Bounds { min: DVec3::ZERO, max: bounds.size() });
    assert_eq!(Bounds::EMPTY.union(bounds).inflated(1.0).centre(), dvec3(1.5, 2.0, 0.0));
    assert!(Bounds::EMPTY.is_empty());

    let camera = Camera::looking(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y);
    let axes = [camera.origin(), camera.right(), camera.up(), camera.direction()];
    assert_eq!(axes, [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::NEG_Z]);
    assert_eq!(camera.with_eye_distance(9.0).eye_distance(), Some(9.0));
    assert_eq!(camera.project(DVec3::ONE), DVec2::ONE);

    let fitted = Viewport::fitting(camera, rect, [40, 20]);
    let matrix: DMat4 = Viewport::centred(camera, rect.centre(), 10.0, [40, 20]).matrix();
    let hosts = Viewport::from_matrix(matrix, fitted.pixels_per_mm(), fitted.size());
    assert!(hosts.project(dvec3(1.0, 2.0, 0.0)).unwrap().abs_diff_eq(dvec2(10.0, 0.0), 1e-6));
    let point = fitted.unproject(dvec2(10.0, 0.0), DVec3::ZERO, DVec3::Z).unwrap();
    assert!(point.abs_diff_eq(dvec3(1.0, 2.0, 0.0), 1e-6));
}

#[test]
fn makes_edits_and_picks_items() -> Result<(), Error> {
    let style = TextStyle::new(3.5).font("ISO 3098").alignment(Alignment::Start);
    let style = style.path(TextPath::Right).angle(0.0).slant(0.0).width_factor(1.0);
    let stroke = Stroke::solid(0.5).with_dashes(&[[4.0, 1.0]]);
    assert_eq!((stroke.width(), stroke.dashes()), (0.5, &[4.0, 1.0][..]));
    let line = || Path::polyline([DVec3::X * 30.0, DVec3::X * 60.0]);
    let area = || Path::polygon([DVec3::Y * 9.0, DVec3::Y * 19.0, dvec3(9.0, 9.0, 0.0)]);

    let mut draughter = Draughter::with_fonts(Fonts::without_system_fonts());
    let _: Rect = Draughter::new().measure("A", &style)?;
    let builder: ItemBuilder<'_> = draughter.item().id(InstanceId(7)).layer("notes");
    let item: Item = (builder.plane(DVec3::ZERO, DVec3::X, DVec3::Y))
        .colour(Colour { r: 200, g: 0, b: 0, a: 255 })
        .stroke(stroke)
        .text("NOTE", DVec3::ZERO, &style)
        .curve(line())
        .leader(line(), Terminator::FilledArrow, 3.0)
        .terminator(Terminator::Slash, DVec3::Y * 30.0, DVec3::X, 3.0)
        .marker(Marker::Plus, DVec3::Y * 40.0, 2.0)
        .mask(area())
        .fill(area())
        .hatch(area(), 0.5, 2.0)
        .finish()?;
    let _: (&[Diagnostic], Vec<&FontFile>) = (draughter.diagnostics(), draughter.fonts().collect());
    assert_eq!(
        (item.id(), item.role(), item.scale()),
        (Some(InstanceId(7)), Role::Annotation, 1.0)
    );
    assert!(item.layers().eq(["notes"]) && item.texts().eq(["NOTE"]));
    assert_eq!(item.colour(), Some(Colour::rgb(200, 0, 0)));
    let _: (Option<InstanceId>, &[InstanceId]) = (item.annotation(), item.geometry());
    let _: (Bounds, Option<f64>, Option<&Stroke>) =
        (item.bounds(), item.text_height(), item.stroke());
    let _: Rect = Camera::default().frame([&item]);

    let mut scene = Scene::default();
    let id: ItemId = scene.add(item.clone());
    let _: Item = scene.replace(id, item).unwrap();
    let (viewport, appearance) = (scene.viewport([800, 600]), Appearance::on(Colour::WHITE));
    fields!(appearance => background: Colour, true_colour: bool, monochrome: bool, thin_lines: bool,
        thinnest_line: f64, part: bool, hidden_layers: BTreeSet<String>,
        only_layers: BTreeSet<String>, highlights: BTreeMap<ItemId, Colour>);
    assert!(appearance.shows(scene.item(id).unwrap()) && id.index() == 0);
    let pixel = viewport.project(DVec3::X * 30.0).unwrap();
    assert_eq!(scene.pick(&viewport, &appearance, pixel, 4.0), Some(id));
    let snap: Snap = scene.snap(&viewport, &appearance, pixel, 4.0).unwrap();
    fields!(snap => point: DVec3, kind: SnapKind, item: ItemId);
    let meshes: Vec<Mesh> = scene.meshes(&appearance, 10.0)?;
    fields!(meshes[0] => item: ItemId, id: Option<InstanceId>, colour: Colour, origin: DVec3,
        positions: Vec<[f32; 3]>, indices: Vec<u32>);
    assert!(scene.remove(id).is_some() && scene.items().next().is_none());
    Ok(())
}

#[test]
fn draws_pictures_and_pages() -> Result<(), Error> {
    let document = open(HOUSING);
    let scene: Scene = document.scene(document.default_view());
    let _: (Camera, Rect, Bounds) = (scene.camera(), scene.bounds(), scene.extent());
    let _: (&[Diagnostic], Vec<&FontFile>) = (scene.diagnostics(), scene.fonts().collect());
    let appearance = Appearance::on(scene.background());
    let _: Option<f64> = scene.smallest_text(&appearance);
    assert!(scene.legible_scale(&appearance, scene.bounds()) > 0.0);
    assert_eq!(("black".parse::<Colour>()?, Colour::TRANSPARENT.a), (Colour::BLACK, 0));

    // With no new option, the picture is the one that the release drew.
    let rasteriser = Rasteriser::new(Backend::Cpu)?.with_limits(Limits::default());
    let _: (Backend, String) = (rasteriser.backend(), rasteriser.description());
    let stored = Picture::read_png(include_bytes!("outputs/housing-pmi.png"))?;
    let picture: Picture =
        rasteriser.render(&scene, &scene.viewport(stored.size()), &appearance)?;
    assert_eq!(picture.changes_from(&stored), Vec::<Rect>::new());
    let mut png = Vec::new();
    picture.write_png(&mut png, Some(96.0))?;
    assert!(Picture::read_png(&png)? == Picture::new(picture.size(), picture.pixels().to_vec())?);

    let page = Page::new(&scene, &appearance).with_camera(scene.camera());
    let page =
        page.with_window(scene.bounds()).with_title("Housing").with_limits(Limits::default());
    let _: Vec<Diagnostic> = page.diagnostics();
    assert!(page.to_svg()?.contains("data-annotation") && to_pdf(&[page])?.starts_with(b"%PDF"));
    Ok(())
}

#[test]
fn compares_revisions() {
    let edited = str::from_utf8(BRACKET).unwrap().replace("RAL 7016", "RAL 7018");
    let (old, new) = (open(BRACKET), open(edited.as_bytes()));
    let diff = Diff::new(&old, &new);
    let _: [&[Diagnostic]; 2] = diff.diagnostics();
    assert_eq!(diff.unchanged(), Diff::without_part(&old, &new).unchanged());
    let [change]: &[Change; 1] = diff.changes().try_into().unwrap();
    fields!(change => subject: Subject, old: Option<Revision>, new: Option<Revision>,
        views: Vec<usize>, edits: Vec<Edit>);
    fields!(change.new.as_ref().unwrap() => id: Option<InstanceId>, type_name: String, name: String,
        text: String, views: Vec<usize>);
    fields!(change.edits[0] => kind: EditKind, description: String, old: Option<String>,
        new: Option<String>, offset_mm: Option<[f64; 3]>);
    assert!(change.edits[0].kind == EditKind::Reworded && !change.label().is_empty());

    let options = SceneOptions::new().camera(Camera::default());
    let overlay: Overlay = diff.overlay(&old, &new, diff.first_view(&new), &options);
    fields!(overlay => scene: Scene, items: Vec<Vec<ItemId>>);
    let _: [Colour; 4] = [Overlay::OLD, Overlay::NEW, Overlay::KEPT, Overlay::UNCHANGED];
    assert!(!overlay.items[0].is_empty());
    let _: Scene = new.scene_with(new.default_view(), &options);
}

#[test]
fn draws_on_its_own_device() -> Result<(), Error> {
    assert_eq!(Rasteriser::on_gpu(wgpu::Backends::all())?.backend(), Backend::Gpu);
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let instance = wgpu::Instance::new(descriptor);
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();

    let document = open(HOUSING);
    let scene = document.scene(document.default_view());
    let target = gpu::Target::new(wgpu::TextureFormat::Rgba8Unorm).with_samples(1);
    let target = target.with_depth(wgpu::TextureFormat::Depth32Float, wgpu::CompareFunction::Less);
    let _: gpu::Target = target.erasable();
    let (viewport, appearance) = (scene.viewport([64, 64]), Appearance::default());
    let mut renderer = gpu::Renderer::new(&device, &queue)?;
    let frame = renderer.prepare(&scene, &viewport, &appearance, &target, gpu::Detail::Exact)?;
    let _: fn(&gpu::Frame, &mut wgpu::RenderPass<'_>) = gpu::Frame::draw;
    assert!(frame.draw_calls() > 0usize && frame.uploaded_bytes() > 0usize);
    Ok(())
}
