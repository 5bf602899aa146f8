//! A plate with semantic PMI and no graphics: 100 by 60 by 12, with a corner cut off and three
//! holes along y = 20, each made of two half cylinders.

use std::f64::consts::PI;

use callout_engine::glam::{dvec2, dvec3};

use crate::solids::writer::{Piece, Writer, list, polygon};

pub struct Plate {
    pub last_hole: f64,
    pub position: f64,
    /// A block lies under it.
    pub is_covered: bool,
}

impl Default for Plate {
    fn default() -> Self {
        Self { last_hole: 8.0, position: 0.2, is_covered: false }
    }
}

struct Pmi {
    writer: Writer,
    shape: u64,
}

impl Plate {
    pub fn file(&self) -> String {
        crate::fixture::file("", &self.data())
    }

    pub fn data(&self) -> String {
        let mut writer = Writer::default();
        let mut profiles =
            vec![polygon(&[[0., 0.], [100., 0.], [100., 40.], [80., 60.], [0., 60.]])];
        for (x, diameter) in [(25.0, 8.0), (50.0, 8.0), (75.0, self.last_hole)] {
            let half =
                |side: f64| Piece { start: dvec2(x + side * diameter / 2.0, 20.0), sweep: -PI };
            profiles.push(vec![half(1.0), half(-1.0)]);
        }
        // Five sides from the front, six halves of holes, the bottom and the top.
        let faces = writer.prism(&profiles, 12.0, false);
        let mut solids = vec![writer.solid(&faces)];
        if self.is_covered {
            let block = writer.cuboid(dvec3(0.0, 0.0, -20.0), dvec3(100.0, 60.0, -10.0));
            solids.push(writer.solid(&block));
        }
        let mut pmi = Pmi { shape: writer.product("plate", &solids), writer };
        let [front, right, corner, bottom, top] =
            [0, 1, 2, 11, 12].map(|at| pmi.aspect("SHAPE_ASPECT", &faces[at..=at]));
        let [first, second, holes] =
            [5..7, 7..9, 5..11].map(|at| pmi.aspect("SHAPE_ASPECT", &faces[at]));

        let size = pmi.writer.add(format!("DIMENSIONAL_SIZE(#{holes},'diameter')"));
        let fit = pmi.writer.add("LIMITS_AND_FITS('H','hole','7','')".into());
        pmi.value(size, 8.0, 5, fit);
        for (from, to, value, tolerance, unit) in [
            (bottom, top, 12.0, 0.1, 5),
            (first, second, 25.0, 0.2, 5),
            (front, second, 20.0, 0.3, 5),
            (front, corner, 70.0, 1.0, 5),
            (right, corner, 135.0, 1.0, 6),
        ] {
            let location = pmi.writer.add(format!("DIMENSIONAL_LOCATION('','',#{from},#{to})"));
            let [lower, upper] = [-tolerance, tolerance].map(|it| pmi.measure(it, unit));
            let range = pmi.writer.add(format!("TOLERANCE_VALUE(#{lower},#{upper})"));
            pmi.value(location, value, unit, range);
        }

        let feature = pmi.aspect("DATUM_FEATURE", &faces[11..12]);
        let datum = pmi.writer.add("DATUM('','',$,.F.,'A')".into());
        pmi.writer.add(format!("SHAPE_ASPECT_RELATIONSHIP('','',#{feature},#{datum})"));
        let reference = pmi.writer.add(format!("DATUM_REFERENCE(1,#{datum})"));
        let [wide, narrow, flat] = [self.position, 0.05, 0.03].map(|it| pmi.measure(it, 5));
        let upper = pmi.writer.add(format!(
            "(GEOMETRIC_TOLERANCE('','',#{wide},#{holes})GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#{reference}))POSITION_TOLERANCE())"
        ));
        let lower = pmi.writer.add(format!("POSITION_TOLERANCE('','',#{narrow},#{holes})"));
        pmi.writer
            .add(format!("GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',#{upper},#{lower})"));
        let form = pmi.writer.add("TOLERANCE_ZONE_FORM('cylindrical or circular')".into());
        pmi.writer.add(format!("TOLERANCE_ZONE('','',$,.F.,{},#{form})", list([upper, lower])));
        pmi.writer.add(format!("FLATNESS_TOLERANCE('','',#{flat},#{bottom})"));
        let nowhere = pmi.aspect("SHAPE_ASPECT", &[]);
        pmi.writer.add(format!("STRAIGHTNESS_TOLERANCE('','',#{flat},#{nowhere})"));
        pmi.writer.data
    }
}

impl Pmi {
    fn aspect(&mut self, entity: &str, faces: &[u64]) -> u64 {
        let (aspect, shape) = (self.writer.add(format!("{entity}('','',$,.T.)")), self.shape);
        for face in faces {
            self.writer
                .add(format!("GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#{aspect},#{shape},#{face})"));
        }
        aspect
    }

    fn measure(&mut self, value: f64, unit: u64) -> u64 {
        self.writer.add(format!("MEASURE_REPRESENTATION_ITEM('',{value:?},#{unit})"))
    }

    fn value(&mut self, dimension: u64, value: f64, unit: u64, range: u64) {
        let nominal = self.measure(value, unit);
        let values = self.writer.add(format!("SHAPE_DIMENSION_REPRESENTATION('',(#{nominal}),#2)"));
        self.writer
            .add(format!("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#{dimension},#{values})"));
        self.writer.add(format!("PLUS_MINUS_TOLERANCE(#{range},#{dimension})"));
    }
}
