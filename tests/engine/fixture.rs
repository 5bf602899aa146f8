//! Small STEP files that each ask one question, and ways to read the answer off their scenes.
//!
//! A fixture's own instances are numbered from 100. It may use the contexts, placements, colours
//! and styles of [`COMMON`], and write a point as `<1,2>`, a direction as `[1,0]` and a placement
//! as `@<1,2>`, `@<1,2>[0,1]` or, in space, `@<1,2,3>[axis][x]`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use callout_engine::glam::{DVec2, dvec2};
use callout_engine::{
    Appearance, Backend, Code, Document, Fonts, InstanceId, Item, Occurrence, OpenOptions, Picture,
    Preset, Rasteriser, Rect, Scene, Severity, Viewport,
};

/// Millimetres and degrees, flat (#1) and in space (#2); inches, flat (#3) and in space (#4).
const COMMON: &str = "
#1=(GEOMETRIC_REPRESENTATION_CONTEXT(2)GLOBAL_UNIT_ASSIGNED_CONTEXT((#5,#6))REPRESENTATION_CONTEXT('',''));
#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#5,#6))REPRESENTATION_CONTEXT('',''));
#3=(GEOMETRIC_REPRESENTATION_CONTEXT(2)GLOBAL_UNIT_ASSIGNED_CONTEXT((#9,#6))REPRESENTATION_CONTEXT('',''));
#4=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#9,#6))REPRESENTATION_CONTEXT('',''));
#5=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#6=(CONVERSION_BASED_UNIT('DEGREE',#7)NAMED_UNIT(*)PLANE_ANGLE_UNIT());
#7=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199433),#8);
#8=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#9=(CONVERSION_BASED_UNIT('INCH',#10)LENGTH_UNIT()NAMED_UNIT(*));
#10=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#5);
#11=DRAUGHTING_PRE_DEFINED_COLOUR('black');
#12=DRAUGHTING_PRE_DEFINED_COLOUR('red');
#13=DRAUGHTING_PRE_DEFINED_COLOUR('blue');
#14=DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous');
#15=DRAUGHTING_PRE_DEFINED_TEXT_FONT('ISO 3098-1 font B');
#16=TEXT_STYLE_FOR_DEFINED_FONT(#11);
#17=EXTERNAL_SOURCE(IDENTIFIER('library'));
/* Styles: a black curve, a red one, text 10 high, a black symbol, and the null style. */
#20=PRESENTATION_STYLE_ASSIGNMENT((#21));
#21=CURVE_STYLE('',#14,POSITIVE_LENGTH_MEASURE(0.2),#11);
#22=PRESENTATION_STYLE_ASSIGNMENT((#23));
#23=CURVE_STYLE('text leader',#14,POSITIVE_LENGTH_MEASURE(0.5),#12);
#24=PRESENTATION_STYLE_ASSIGNMENT((#25));
#25=TEXT_STYLE_WITH_BOX_CHARACTERISTICS('',#16,(BOX_HEIGHT(10.),BOX_WIDTH(10.),BOX_SLANT_ANGLE(0.),BOX_ROTATE_ANGLE(0.)));
#26=PRESENTATION_STYLE_ASSIGNMENT((#27));
#27=SYMBOL_STYLE('',#28);
#28=SYMBOL_COLOUR(#11);
#29=PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)));
/* A font whose A is a solid box 1 by 1 in a cell 2 by 2, and whose L is a stroke up and right. */
#30=TEXT_FONT('blocks','blocks','');
#31=CHARACTER_GLYPH_FONT_USAGE(#32,#30);
#32=CHARACTER_GLYPH_SYMBOL_OUTLINE('A',(#33),#1,#35,0.5,(#33));
#33=ANNOTATION_FILL_AREA('',(#34));
#34=POLYLINE('',(<0,1>,<1,1>,<1,2>,<0,2>,<0,1>));
#35=PLANAR_EXTENT('',2.,2.);
#36=CHARACTER_GLYPH_FONT_USAGE(#37,#30);
#37=CHARACTER_GLYPH_SYMBOL_STROKE('L',(#38),#1,#35,0.5,(#38));
#38=POLYLINE('',(<0,2>,<0,1>,<1,1>));
";

/// Options that draw what users get. Only the tests of a release or of a preset use an older one.
pub fn newest() -> OpenOptions {
    OpenOptions::new().preset(Preset::NEWEST)
}

/// The newest preset without the machine's fonts, so that every machine draws the same.
pub fn portable() -> OpenOptions {
    newest().fonts(Fonts::without_system_fonts())
}

/// A whole file from a writer with this name.
pub fn file(writer: &str, data: &str) -> String {
    let mut extra: Vec<String> = Vec::new();
    let data = expand(&format!("{data}{COMMON}"), &mut extra);
    let extra: String =
        extra.iter().enumerate().map(|(i, e)| format!("#{}={e};\n", 90_000 + i)).collect();
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'{writer}','','');\
         FILE_SCHEMA(('AP242'));ENDSEC;DATA;\n{data}{extra}ENDSEC;END-ISO-10303-21;\n"
    )
}

fn expand(mut rest: &str, extra: &mut Vec<String>) -> String {
    let mut add = |instance: String| {
        extra.push(instance);
        format!("#{}", 90_000 + extra.len() - 1)
    };
    let mut done = String::new();
    while let Some(at) = rest.find(['\'', '@', '<', '[']) {
        done += &rest[..at];
        rest = &rest[at..];
        if rest.starts_with('\'') {
            let end = rest[1..].find('\'').unwrap() + 2;
            done += &rest[..end];
            rest = &rest[end..];
            continue;
        }
        let is_placement = rest.starts_with('@');
        rest = rest.trim_start_matches('@');
        let (mut parts, mut dimension) = (Vec::new(), 0);
        while parts.is_empty() || is_placement && rest.starts_with('[') {
            let kind = if rest.starts_with('<') { "CARTESIAN_POINT" } else { "DIRECTION" };
            let (numbers, after) = rest[1..].split_once(['>', ']']).unwrap();
            dimension = numbers.split(',').count();
            parts.push(add(format!("{kind}('',({numbers}))")));
            rest = after;
        }
        if is_placement {
            parts.resize(dimension, "$".to_owned());
            parts = vec![add(format!("AXIS2_PLACEMENT_{dimension}D('',{})", parts.join(",")))];
        }
        done += &parts[0];
    }
    done + rest
}

pub struct Fixture {
    pub document: Document,
    pub scene: Scene,
}

impl Fixture {
    /// A sound file: it must draw without a warning.
    #[track_caller]
    pub fn new(data: &str) -> Self {
        Self::by("", data)
    }

    #[track_caller]
    pub fn by(writer: &str, data: &str) -> Self {
        let fixture = Self::with(&portable(), writer, data);
        assert_eq!(fixture.warnings(), [], "{:#?}", fixture.document.report().diagnostics);
        fixture
    }

    /// A file as an earlier release drew it.
    pub fn under(preset: Preset, data: &str) -> Self {
        Self::with(&portable().preset(preset), "", data)
    }

    /// A file that may have faults.
    pub fn faulty(data: &str) -> Self {
        Self::with(&portable(), "", data)
    }

    pub fn with(options: &OpenOptions, writer: &str, data: &str) -> Self {
        let text = file(writer, data);
        if let Some(seeds) = std::env::var_os("CALLOUT_FIXTURES") {
            let name = BuildHasherDefault::<DefaultHasher>::new().hash_one(&text);
            std::fs::write(Path::new(&seeds).join(format!("{name:x}.stp")), &text).unwrap();
        }
        let document = options.read(text).unwrap();
        let scene = document.scene(document.default_view());
        Self { document, scene }
    }

    /// The code and the instance of each.
    pub fn warnings(&self) -> Vec<(Code, u64)> {
        self.remarks(Severity::Warning)
    }

    pub fn remarks(&self, severity: Severity) -> Vec<(Code, u64)> {
        let diagnostics = self.document.report().diagnostics.into_iter();
        diagnostics
            .filter(|d| d.severity == severity)
            .map(|d| (d.code, d.id.map_or(0, |id| id.0)))
            .collect()
    }

    /// The ids of the items, in paint order.
    pub fn order(&self) -> Vec<u64> {
        self.scene.items().map(|(_, item)| item.id().unwrap().0).collect()
    }

    pub fn items(&self, id: u64) -> Vec<&Item> {
        self.scene
            .items()
            .map(|(_, item)| item)
            .filter(|item| item.id() == Some(InstanceId(id)))
            .collect()
    }

    #[track_caller]
    pub fn item(&self, id: u64) -> &Item {
        let [item] = self.items(id)[..] else { panic!("#{id} is not once in {:?}", self.order()) };
        item
    }

    pub fn occurrence(&self, id: u64) -> Occurrence {
        let annotations = self.document.report().annotations.into_iter();
        annotations.flat_map(|a| a.occurrences).find(|o| o.id == InstanceId(id)).unwrap()
    }

    /// Asserts the bounds of an item as `[x0, y0, x1, y1]`.
    #[track_caller]
    pub fn assert_bounds(&self, id: u64, expected: [f64; 4]) {
        assert_near(bounds(self.item(id)), expected, 0.01);
    }

    /// The scene at 20 pixels to the millimetre.
    pub fn ink(&self, window: [f64; 4]) -> Ink {
        let window = Rect::new(window[0], window[1], window[2], window[3]);
        let size = (window.size() * 20.0).to_array().map(|side| side as u32);
        let viewport = Viewport::fitting(self.scene.camera(), window, size);
        let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
        Ink {
            picture: rasteriser.render(&self.scene, &viewport, &Appearance::default()).unwrap(),
            window,
        }
    }
}

pub struct Ink {
    pub picture: Picture,
    window: Rect,
}

impl Ink {
    pub fn colour(&self, x: f64, y: f64) -> [u8; 3] {
        let pixel = dvec2(x - self.window.min.x, self.window.max.y - y) * 20.0;
        let at = (pixel.y as usize * self.picture.size()[0] as usize + pixel.x as usize) * 4;
        self.picture.pixels()[at..at + 3].try_into().unwrap()
    }

    pub fn at(&self, x: f64, y: f64) -> bool {
        self.colour(x, y).iter().any(|&channel| channel < 128)
    }

    /// Asserts which of some points have ink.
    #[track_caller]
    pub fn assert(&self, inked: &[[f64; 2]], bare: &[[f64; 2]]) {
        inked.iter().for_each(|&[x, y]| assert!(self.at(x, y), "no ink at {x}, {y}"));
        bare.iter().for_each(|&[x, y]| assert!(!self.at(x, y), "ink at {x}, {y}"));
    }
}

pub fn bounds(item: &Item) -> [f64; 4] {
    corners(Rect { min: item.bounds().min.truncate(), max: item.bounds().max.truncate() })
}

pub fn corners(Rect { min: DVec2 { x: x0, y: y0 }, max }: Rect) -> [f64; 4] {
    [x0, y0, max.x, max.y]
}

#[track_caller]
pub fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N], tolerance: f64) {
    let near = actual.iter().zip(expected).all(|(a, e)| (a - e).abs() <= tolerance);
    assert!(near, "{actual:.3?} is not {expected:?}");
}
