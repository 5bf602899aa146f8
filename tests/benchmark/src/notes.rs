//! A sheet of any number of notes, each of twelve glyphs, a leader of two segments and an arrow.

use std::fmt::Write;

use callout_engine::glam::{DVec2, dvec2};
use callout_engine::{Camera, Document, Error, Fonts, OpenOptions, Scene, Viewport};

/// The room of one note, in millimetres.
const CELL: DVec2 = dvec2(31.0, 14.0);
pub const TEXT_HEIGHT: f64 = 2.5;
pub const LEADER_WIDTH: f64 = 0.25;
pub const ARROW_LENGTH: f64 = 2.5;
const IDEOGRAPHS: usize = 5000;

pub struct Note {
    /// No two are alike, so that nothing gains from caching a whole string.
    pub text: String,
    /// The left end of the baseline.
    pub at: DVec2,
    /// The arrow is at the last point.
    pub leader: [DVec2; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The embedded outline font, in black.
    Plain,
    Lettering,
    MirroredAndSlanted,
    /// From the installed fonts.
    Ideographs,
    Dashed,
    /// With a hatched triangle under the leader.
    Hatched,
    /// With red text, so that the ink changes twice in every note.
    TwoInks,
}

/// Notes in rows, in the shape of a 16:9 screen.
#[derive(Clone, Copy, Debug)]
pub struct Sheet {
    pub count: usize,
    pub style: Style,
}

impl Sheet {
    pub fn plain(count: usize) -> Self {
        Self { count, style: Style::Plain }
    }

    fn columns(self) -> usize {
        (self.count as f64 * 16.0 / 9.0 * CELL.y / CELL.x).sqrt().round() as usize
    }

    pub fn size(self) -> DVec2 {
        dvec2(self.columns() as f64, self.count.div_ceil(self.columns()) as f64) * CELL
    }

    pub fn notes(self) -> impl Iterator<Item = Note> {
        (0..self.count).map(move |index| {
            let (column, row) = (index % self.columns(), index / self.columns());
            let corner = dvec2(column as f64, row as f64) * CELL;
            let letter = |place: usize| char::from(b'A' + (index * 7 / place % 26) as u8);
            let tip = dvec2(14.0 + (index % 11) as f64, 1.0 + (index % 3) as f64);
            Note {
                text: format!("{}{}{}-{index:06}.{}", letter(1), letter(3), letter(11), index % 7),
                at: corner + dvec2(2.0, 9.5),
                leader: [dvec2(2.0, 8.5), dvec2(10.0, 8.5), tip].map(|point| corner + point),
            }
        })
    }

    /// Shows the whole sheet, at this share of the size that fits.
    pub fn whole(self, zoom: f64, size: [u32; 2]) -> Viewport {
        let fit = (dvec2(size[0].into(), size[1].into()) / self.size()).min_element();
        Viewport::centred(Camera::default(), self.size() / 2.0, fit * zoom, size)
    }

    pub fn open(self, file: impl Into<Vec<u8>>) -> Result<Document, Error> {
        let installed = self.style == Style::Ideographs;
        let mut fonts = if installed { Fonts::new() } else { Fonts::without_system_fonts() };
        fonts.add("outline", dejavu::sans::regular().to_vec());
        OpenOptions::new().fonts(fonts).read(file)
    }

    pub fn scene(self) -> Result<Scene, Error> {
        let document = self.open(self.file())?;
        Ok(document.scene(document.default_view()))
    }

    /// As a Part 21 file.
    pub fn file(self) -> String {
        let mut file = self.preamble();
        let mut callouts = Vec::new();
        let mut last = 99;
        for (index, note) in self.notes().enumerate() {
            let mut add = |entity: std::fmt::Arguments<'_>| {
                last += 1;
                _ = writeln!(file, "#{last}={entity};");
                last
            };
            macro_rules! add {
                ($($format:tt)*) => { add(format_args!($($format)*)) };
            }
            let mut at = note.at;
            let mut text = note.text;
            if self.style == Style::MirroredAndSlanted {
                at.y = -at.y - TEXT_HEIGHT;
            } else if self.style == Style::Ideographs {
                let code = |place| format!("{:04X}", 0x4e00 + (index * 12 + place) % IDEOGRAPHS);
                text = format!("\\X2\\{}\\X0\\", String::from_iter((0..12).map(code)));
            }
            let [start, knee, tip] = note.leader;
            let DVec2 { x: dx, y: dy } = tip - knee;
            let [at, a, b, c] =
                [at, start, knee, tip].map(|p| add!("CARTESIAN_POINT('',({:?},{:?}))", p.x, p.y));
            let mut parts = String::new();
            if self.style == Style::Hatched {
                let boundary = add!("POLYLINE('',(#{a},#{b},#{c},#{a}))");
                let area = add!("ANNOTATION_FILL_AREA('',(#{boundary}))");
                parts =
                    format!("#{},", add!("ANNOTATION_FILL_AREA_OCCURRENCE('',(#27),#{area},#18)"));
            }
            let line = add!("POLYLINE('',(#{a},#{b},#{c}))");
            let leader = add!("LEADER_CURVE('',(#7),#{line})");
            let direction = add!("DIRECTION('',({dx:?},{dy:?}))");
            let axes = add!("AXIS2_PLACEMENT_2D('',#{c},#{direction})");
            let target = add!("SYMBOL_TARGET('',#{axes},{ARROW_LENGTH:?},{ARROW_LENGTH:?})");
            let symbol = add!("DEFINED_SYMBOL('',#8,#{target})");
            let arrow = add!("LEADER_TERMINATOR('',(#11),#{symbol},#{leader})");
            let place = add!("AXIS2_PLACEMENT_2D('',#{at},$)");
            let literal = add!("TEXT_LITERAL('','{text}',#{place},'baseline left',.RIGHT.,#12)");
            let words = add!("ANNOTATION_TEXT_OCCURRENCE('',(#15),#{literal})");
            let callout = add!("LEADER_DIRECTED_CALLOUT('',({parts}#{leader},#{arrow},#{words}))");
            callouts.push(format!("#{callout}"));
        }
        let callouts = callouts.join(",");
        file + &format!(
            "#99=DRAUGHTING_MODEL('notes',({callouts}),#3);\nENDSEC;\nEND-ISO-10303-21;\n"
        )
    }

    fn preamble(self) -> String {
        let either = |style, this, otherwise| if self.style == style { this } else { otherwise };
        let font = either(Style::Lettering, "ISO 3098-1 font B", "outline");
        let dashes = either(Style::Dashed, "#21", "#5");
        let ink = either(Style::TwoInks, "#16", "#4");
        let slant = either(Style::MirroredAndSlanted, "0.26", "0.");
        let mirror = either(Style::MirroredAndSlanted, "TEXT_STYLE_WITH_MIRROR(#19)", "");
        let width = if self.style == Style::Ideographs { 1.7 } else { TEXT_HEIGHT };
        format!(
            "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('Notes'),'2;1');
FILE_NAME('notes.stp','',(''),(''),'callout tests','','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
#1=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));
#2=(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.));
#3=(GEOMETRIC_REPRESENTATION_CONTEXT(2) GLOBAL_UNIT_ASSIGNED_CONTEXT((#1,#2))
  REPRESENTATION_CONTEXT('','2D'));
#4=DRAUGHTING_PRE_DEFINED_COLOUR('black');
#5=DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous');
#6=CURVE_STYLE('',{dashes},POSITIVE_LENGTH_MEASURE({LEADER_WIDTH:?}),#4);
#7=PRESENTATION_STYLE_ASSIGNMENT((#6));
#8=PRE_DEFINED_TERMINATOR_SYMBOL('filled arrow');
#9=SYMBOL_COLOUR(#4);
#10=SYMBOL_STYLE('',#9);
#11=PRESENTATION_STYLE_ASSIGNMENT((#10));
#12=DRAUGHTING_PRE_DEFINED_TEXT_FONT('{font}');
#13=TEXT_STYLE_FOR_DEFINED_FONT({ink});
#14=(FOUNDED_ITEM() TEXT_STYLE('',#13) TEXT_STYLE_WITH_BOX_CHARACTERISTICS((
  BOX_HEIGHT({TEXT_HEIGHT:?}),BOX_WIDTH({width:?}),BOX_SLANT_ANGLE({slant}),BOX_ROTATE_ANGLE(0.)))
  {mirror});
#15=PRESENTATION_STYLE_ASSIGNMENT((#14));
#16=DRAUGHTING_PRE_DEFINED_COLOUR('red');
#17=DIRECTION('',(-1.,1.));
#18=CARTESIAN_POINT('',(0.,0.));
#19=AXIS2_PLACEMENT_2D('',#18,$);
#20=CURVE_STYLE_FONT_PATTERN(3.,1.);
#21=CURVE_STYLE_FONT('',(#20,#22));
#22=CURVE_STYLE_FONT_PATTERN(0.5,1.);
#23=VECTOR('',#17,1.);
#24=ONE_DIRECTION_REPEAT_FACTOR('',#23);
#25=FILL_AREA_STYLE_HATCHING('',#6,#24,#18,#18,0.785398163);
#26=FILL_AREA_STYLE('',(#25));
#27=PRESENTATION_STYLE_ASSIGNMENT((#26));
"
        )
    }
}
