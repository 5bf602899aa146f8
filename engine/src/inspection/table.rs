//! The rows that the workbook and the CSV share, after AS9102's Form 3.

use callout_core::pmi::{Characteristic, DimensionRole, Requirement, Unit};

use super::excerpt::Scenes;
use super::revision::Entry;
use super::{Inspection, zones};
use crate::csv::{self, Field};
use crate::document::ViewKind;

/// The version of the stored report.
pub(super) const FORMAT: u32 = 1;
/// In place of words that are only strokes.
pub(super) const BY_EYE: &str = "Read by eye";
/// A count in a file must not make a report of any size.
const MOST_INSTANCES: u32 = 500;

macro_rules! columns {
    ($($variant:ident $name:literal $title:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Column {
            $($variant,)*
        }

        impl Column {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// In a CSV.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// In a workbook, with the form's number for the field.
            pub fn title(self) -> &'static str {
                match self {
                    $(Self::$variant => $title,)*
                }
            }
        }
    };
}

columns! {
    Number "number" "5. Char. No.",
    Instance "instance" "Instance",
    Location "location" "6. Reference Location",
    Designator "designator" "7. Characteristic Designator",
    Requirement "requirement" "8. Requirement",
    Nominal "nominal" "Nominal",
    Lower "lower" "Lower Limit",
    Upper "upper" "Upper Limit",
    Unit "unit" "Unit",
    Result "result" "9. Results",
    Tooling "tooling" "10. Designed / Qualified Tooling",
    Nonconformance "nonconformance" "11. Nonconformance Number",
    Comments "comments" "12. Additional Data / Comments",
    Modelled "modelled" "Modelled",
    Change "change" "Change",
    Type "type" "Type",
    Key "key" "Key",
    Retired "retired" "Retired",
    Format "format" "Format",
}

pub(super) enum Cell {
    Empty,
    Number(f64),
    Text(String),
}

/// One instance of a characteristic.
pub(super) struct Row<'a> {
    /// `None` in the one row of a report that has no other, which still holds the retired numbers.
    pub characteristic: Option<&'a Characteristic>,
    /// One for each column.
    pub cells: Vec<Cell>,
}

impl Inspection<'_> {
    pub(super) fn rows(&self, scenes: &mut Scenes<'_>) -> Vec<Row<'_>> {
        let retired = self.retired.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
        let text =
            |text: &str| if text.is_empty() { Cell::Empty } else { Cell::Text(text.to_owned()) };
        let number = |number: Option<f64>| number.map_or(Cell::Empty, Cell::Number);
        let common = |column| match column {
            Column::Retired => text(&retired),
            Column::Format => Cell::Number(FORMAT.into()),
            _ => Cell::Empty,
        };
        let mut rows = Vec::new();
        for it in &self.characteristics {
            let (location, comments) = (self.location(it, scenes), self.comments(it));
            for instance in 1..=it.count.min(MOST_INSTANCES) {
                let cells = Column::ALL.iter().map(|&column| match column {
                    Column::Number => number(it.number.map(f64::from)),
                    Column::Instance => Cell::Number(instance.into()),
                    Column::Location => text(&location),
                    Column::Requirement => text(requirement(it)),
                    Column::Nominal => number(it.nominal),
                    Column::Lower => number(it.lower),
                    Column::Upper => number(it.upper),
                    Column::Unit => text(it.unit.map_or("", Unit::name)),
                    Column::Comments => text(&comments),
                    Column::Modelled => number(it.modelled),
                    Column::Change => text(&self.change(it)),
                    Column::Type => text(it.type_name),
                    Column::Key => text(&Entry::of(it).key()),
                    _ => common(column),
                });
                rows.push(Row { characteristic: Some(it), cells: cells.collect() });
            }
        }
        if rows.is_empty() && !retired.is_empty() {
            rows.push(Row {
                characteristic: None,
                cells: Column::ALL.iter().map(|&it| common(it)).collect(),
            });
        }
        rows
    }

    /// Its view, and on a sheet that has them, its zone.
    pub(super) fn location(
        &self,
        characteristic: &Characteristic,
        scenes: &mut Scenes<'_>,
    ) -> String {
        let Some(view) = self.view_of(characteristic) else { return "not drawn".into() };
        let zone = characteristic.words.filter(|_| view.kind == ViewKind::Sheet);
        let zone = zone.and_then(|words| zones::at(&scenes.of(view).zones, words));
        match (zone, callout_core::pmi::signs::tidy(&view.name)) {
            (Some(zone), _) => format!("View {}, zone {zone}", view.index),
            (None, name) if name.is_empty() => format!("View {}", view.index),
            (None, name) => format!("View {} ({name})", view.index),
        }
    }

    pub(super) fn change(&self, characteristic: &Characteristic) -> String {
        let revised = characteristic.number.and_then(|number| self.revised.get(&number));
        revised.map(ToString::to_string).unwrap_or_default()
    }

    pub(super) fn comments(&self, it: &Characteristic) -> String {
        let has_limits = it.lower.or(it.upper).is_some();
        let advice = match &it.requirement {
            Requirement::Graphic => "Its words are only strokes, so it must be read by eye",
            Requirement::Dimension(own) if own.role == DimensionRole::Basic => {
                "Basic: its tolerance frame decides"
            }
            Requirement::Dimension(_) if it.unit.is_none() => "The file gives no value",
            Requirement::Dimension(own) if !has_limits && own.fit.is_some() => {
                "Look up the limits of its class"
            }
            Requirement::Dimension(_) if !has_limits => {
                "No limits read: see the picture and the notes"
            }
            Requirement::Tolerance(own)
                if own.modifiers.iter().any(|it| it.contains(['Ⓜ', 'Ⓛ'])) =>
            {
                "A bonus from the measured size may widen the zone"
            }
            _ => "",
        };
        let is_ours = self.view_of(it).is_some_and(|view| view.kind == ViewKind::Semantic);
        let comments = [
            flag(it).map(|flag| format!("FLAG: {flag}")),
            Some(advice.to_owned()).filter(|advice| !advice.is_empty()),
            is_ours.then(|| "Drawn by callout".to_owned()),
            (it.count > MOST_INSTANCES)
                .then(|| format!("Only {MOST_INSTANCES} of {} have a row", it.count)),
        ];
        comments.into_iter().flatten().collect::<Vec<_>>().join(". ")
    }
}

pub(super) fn requirement(characteristic: &Characteristic) -> &str {
    if characteristic.text.is_empty() { BY_EYE } else { &characteristic.text }
}

/// Both numbers, if the model lies outside its own limits.
pub(super) fn flag(it: &Characteristic) -> Option<String> {
    let (modelled, unit) = (it.modelled.filter(|_| it.is_modelled_outside())?, it.unit?);
    let (side, limit) = match it.lower.filter(|&lower| modelled < lower) {
        Some(lower) => ("below the lower", lower),
        None => ("above the upper", it.upper?),
    };
    Some(format!("the model measures {modelled} {unit}, {side} limit {limit}"))
}

impl Inspection<'_> {
    /// The workbook's rows without its pictures, in UTF-8 with a byte order mark.
    pub fn to_csv(&self) -> String {
        let field = |cell: &Cell| match cell {
            Cell::Empty => Field::default(),
            Cell::Number(number) => Field::bare(number),
            Cell::Text(text) => Field::text(text),
        };
        let rows = self.rows(&mut Scenes::new(self.document));
        let rows = rows.iter().map(|row| row.cells.iter().map(field).collect());
        csv::table(&Vec::from_iter(Column::ALL.iter().map(|column| column.name())), rows)
    }
}
