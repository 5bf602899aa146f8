//! The list as a workbook, after AS9102's Form 3.

use callout_core::error::Error;
use callout_core::geometry::{Camera, Rect};
use callout_core::pmi::Characteristic;
use callout_core::scene::{Appearance, Scene, Viewport};
use callout_render::raster::{Backend, Rasteriser};
use rust_xlsxwriter::utility::row_col_to_cell;
use rust_xlsxwriter::{
    ConditionalFormatFormula, DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder,
    Image, Workbook, Worksheet, XlsxError,
};

use super::Inspection;
use super::excerpt::Scenes;
use super::table::{Cell, Column};

/// The row of the columns' titles, below the form's own fields.
const HEADING: u32 = 4;
/// A picture's least cell in pixels of the screen. The picture has twice as many, to bear zooming.
const PICTURE: [u32; 2] = [260, 64];
/// Excel allows no taller row.
const TALLEST_ROW: u32 = 540;
const PIXELS_PER_MM: f64 = 96.0 / 25.4;
/// A cell holds 32,767 units of UTF-16.
const LONGEST_TEXT: usize = 16_000;

/// The picture has a column of its own, after the requirement.
const PICTURE_COLUMN: u16 = Column::Requirement as u16 + 1;

fn place(column: Column) -> u16 {
    column as u16 + u16::from(column as u16 >= PICTURE_COLUMN)
}

fn width(column: Column) -> u32 {
    match column {
        Column::Requirement | Column::Comments => 250,
        Column::Location | Column::Change => 150,
        Column::Designator | Column::Tooling | Column::Type | Column::Result => 110,
        Column::Nonconformance => 130,
        Column::Number | Column::Unit => 55,
        _ => 76,
    }
}

impl Inspection<'_> {
    /// An Excel workbook with a row and a picture for each instance of each characteristic. A result
    /// that is typed in turns green or red.
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        let failure = |error: XlsxError| {
            Error::from(std::io::Error::other(format!("the workbook could not be made: {error}")))
        };
        let (mut workbook, mut scenes) = (Workbook::new(), Scenes::new(self.document));
        let (rows, rasteriser) = (self.rows(&mut scenes), Rasteriser::new(Backend::Cpu)?);
        let sheet = workbook.add_worksheet();
        self.head(sheet).map_err(failure)?;

        let plain = cell_format();
        let flagged = plain.clone().set_bold().set_font_color(0x9c_00_06);
        let mut picture = None;
        for (at, (index, row)) in (HEADING + 1..).zip(rows.iter().enumerate()) {
            let id = |index: usize| rows[index].characteristic.map(|it| it.id);
            if index == 0 || id(index) != id(index - 1) {
                picture = row
                    .characteristic
                    .map(|it| self.picture(it, &mut scenes, &rasteriser))
                    .transpose()?
                    .flatten();
            }
            let is_flagged = row.characteristic.is_some_and(Characteristic::is_modelled_outside);
            let mut write = || {
                let mut lines = 0;
                for (&column, cell) in Column::ALL.iter().zip(&row.cells) {
                    let is_flag =
                        is_flagged && matches!(column, Column::Comments | Column::Modelled);
                    let format = if is_flag { &flagged } else { &plain };
                    match cell {
                        Cell::Empty => sheet.write_blank(at, place(column), format)?,
                        Cell::Number(number) => sheet.write_number_with_format(
                            at,
                            place(column),
                            *number,
                            &format.clone().set_align(FormatAlign::Center),
                        )?,
                        Cell::Text(text) => {
                            let text: String = text.chars().take(LONGEST_TEXT).collect();
                            if column == Column::Requirement {
                                lines = text.chars().count() as u32 * 9 / width(column) + 1;
                            }
                            // The text format keeps it text when a person edits the cell.
                            sheet.write_string_with_format(
                                at,
                                place(column),
                                text,
                                &format.clone().set_num_format("@"),
                            )?
                        }
                    };
                }
                let least = picture.as_ref().map_or(PICTURE[1], |&(_, height)| height) + 4;
                sheet.set_row_height_pixels(at, (lines * 18).clamp(least, TALLEST_ROW))?;
                sheet.write_blank(at, PICTURE_COLUMN, &plain)?;
                if let Some((png, height)) = &picture {
                    let image =
                        Image::new_from_buffer(png)?.set_scale_to_size(PICTURE[0], *height, true);
                    sheet.insert_image_with_offset(
                        at,
                        PICTURE_COLUMN,
                        &image.set_alt_text("As drawn"),
                        2,
                        2,
                    )?;
                }
                Ok(())
            };
            write().map_err(failure)?;
        }
        colour_results(sheet, rows.len() as u32).map_err(failure)?;
        self.finish(&mut workbook).map_err(failure)
    }

    fn head(&self, sheet: &mut Worksheet) -> Result<(), XlsxError> {
        let (plain, title) = (
            cell_format().set_num_format("@"),
            cell_format().set_bold().set_background_color(0xe4_e8_ee),
        );
        let name = "First Article Inspection, Form 3: Characteristic Accountability";
        sheet.set_name("Form 3")?.write_string_with_format(
            0,
            0,
            name,
            &Format::new().set_bold().set_font_size(14),
        )?;
        let fields = [
            ("1. Part Number", self.part_number.as_str(), 0, 2),
            ("2. Part Name", self.part_name.as_str(), 3, 4),
            ("3. Serial Number", "", 5, 6),
            ("4. FAIR Identifier", "", 7, 10),
        ];
        for (name, value, first, last) in fields {
            let value: String =
                callout_core::pmi::signs::tidy(value).chars().take(LONGEST_TEXT).collect();
            sheet
                .merge_range(1, first, 1, last, name, &title)?
                .merge_range(2, first, 2, last, &value, &plain)?;
        }
        for &column in Column::ALL {
            sheet.write_string_with_format(HEADING, place(column), column.title(), &title)?;
            sheet.set_column_width_pixels(place(column), width(column))?;
        }
        for column in [Column::Key, Column::Retired, Column::Format] {
            sheet.set_column_hidden(place(column))?;
        }
        sheet.write_string_with_format(HEADING, PICTURE_COLUMN, "As Drawn", &title)?;
        sheet
            .set_column_width_pixels(PICTURE_COLUMN, PICTURE[0] + 4)?
            .set_row_height_pixels(HEADING, 60)?;
        sheet.set_freeze_panes(HEADING + 1, 2)?.set_repeat_rows(0, HEADING)?;
        sheet.set_landscape().set_print_fit_to_pages(1, 0).set_footer("&CSheet &P of &N");
        Ok(())
    }

    fn finish(&self, workbook: &mut Workbook) -> Result<Vec<u8>, XlsxError> {
        if !self.removed.is_empty() {
            let (sheet, plain) = (workbook.add_worksheet().set_name("Removed")?, cell_format());
            for (column, title) in [(0, "Retired No."), (1, "Former Requirement")] {
                sheet.write_string_with_format(0, column, title, &plain.clone().set_bold())?;
                sheet.set_column_width_pixels(column, 100 + 300 * u32::from(column))?;
            }
            for (at, entry) in (1..).zip(&self.removed) {
                let text: String = entry.wording().chars().take(LONGEST_TEXT).collect();
                sheet.write_number_with_format(at, 0, entry.number, &plain)?;
                sheet.write_string_with_format(at, 1, text, &plain.clone().set_num_format("@"))?;
            }
        }
        // With a fixed date, one file always gives the same bytes.
        workbook.set_properties(
            &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
        );
        workbook.save_to_buffer()
    }

    /// A PNG, and its height in pixels of the screen.
    fn picture(
        &self,
        it: &Characteristic,
        scenes: &mut Scenes<'_>,
        rasteriser: &Rasteriser,
    ) -> Result<Option<(Vec<u8>, u32)>, Error> {
        let Some(excerpt) = self.view_of(it).and_then(|view| scenes.excerpt(view, it.drawn_by))
        else {
            return Ok(None);
        };
        let width = f64::from(PICTURE[0]) / PIXELS_PER_MM;
        let height = ((excerpt.height_for(width) + 1.0) * PIXELS_PER_MM) as u32;
        let height = height.clamp(PICTURE[1], TALLEST_ROW - 4);
        let room = Rect::new(0.0, 0.0, width, f64::from(height) / PIXELS_PER_MM);
        let Some(excerpt) = excerpt.fitted(room.inflated(-0.5)) else { return Ok(None) };
        let viewport = Viewport::fitting(Camera::default(), room, [2 * PICTURE[0], 2 * height]);
        let mut appearance = Appearance::default();
        (appearance.monochrome, appearance.thinnest_line) = (true, 1.5);
        let mut png = Vec::new();
        rasteriser
            .render(&Scene::from_items(vec![excerpt]), &viewport, &appearance)?
            .write_png(&mut png, None)?;
        Ok(Some((png, height)))
    }
}

fn cell_format() -> Format {
    Format::new()
        .set_border(FormatBorder::Thin)
        .set_text_wrap()
        .set_align(FormatAlign::VerticalCenter)
}

/// A number is judged by the limits of its row, if it has any. A word is judged by what it says.
fn colour_results(sheet: &mut Worksheet, rows: u32) -> Result<(), XlsxError> {
    let cell = |column| row_col_to_cell(HEADING + 1, place(column));
    let [result, lower, upper] = [Column::Result, Column::Lower, Column::Upper].map(cell);
    let outside = format!(
        "OR(AND(ISNUMBER({lower}),{result}<{lower}),AND(ISNUMBER({upper}),{result}>{upper}))"
    );
    let red = format!(
        "=IF(ISNUMBER({result}),{outside},OR({result}=\"fail\",{result}=\"reject\",{result}=\"not ok\"))"
    );
    let green = format!(
        "=IF(ISNUMBER({result}),AND(COUNT({lower},{upper})>0,NOT({outside})),OR({result}=\"pass\",{result}=\"accept\",{result}=\"ok\"))"
    );
    for (rule, ground, ink) in [(red, 0xff_c7_ce, 0x9c_00_06), (green, 0xc6_ef_ce, 0x00_61_00)] {
        let format = Format::new().set_background_color(ground).set_font_color(ink);
        let (rule, column) = (
            ConditionalFormatFormula::new().set_rule(rule.as_str()).set_format(format),
            place(Column::Result),
        );
        sheet.add_conditional_format(HEADING + 1, column, HEADING + rows.max(1), column, &rule)?;
    }
    Ok(())
}
