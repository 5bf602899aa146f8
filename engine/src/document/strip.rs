//! What a printed page says of a view.

use callout_render::export::Strip;
use callout_step::model::product::top_product_names;

use super::{Document, View, ViewKind};

const UNITS: [(f64, &str); 6] =
    [(1.0, "mm"), (25.4, "inch"), (10.0, "cm"), (1e3, "m"), (1e-3, "µm"), (304.8, "foot")];

impl Document {
    /// For [`Page::on_paper`](crate::Page::on_paper): the file's name as given, the products that
    /// are not components, the view, and its unit of length.
    pub fn strip(&self, view: &View, file: &str) -> Strip {
        let exchange = self.exchange();
        let names = top_product_names(exchange, view.id.map_or(0, |id| exchange.file_of(id)));
        let unit = self.unit_mm(view);
        let named = UNITS.iter().find(|(millimetres, _)| (unit / millimetres - 1.0).abs() < 1e-6);
        let name = if view.name.trim().is_empty() { &view.kind.to_string() } else { &view.name };
        Strip {
            file: file.to_owned(),
            product: names.join(", "),
            view: format!("{}: {name}", view.index),
            units: named.map_or_else(|| format!("{unit} mm"), |(_, name)| (*name).to_owned()),
            is_sheet: view.kind == ViewKind::Sheet,
            planes: self.survey().planes.iter().map(|plane| plane.camera.direction()).collect(),
            fonts: self.resources.fonts.clone(),
        }
    }
}
