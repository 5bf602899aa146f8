//! Reads the values of a workbook's cells, whichever program saved it last.

use std::io::{Cursor, Read};

use callout_core::error::Error;
use zip::ZipArchive;

/// Bytes of XML in all the sheets together.
const LARGEST: u64 = 1 << 28;
/// Columns past this one are not read, so that a sparse row stays small.
const MOST_COLUMNS: usize = 256;

/// Each sheet's rows of cells.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Vec<Vec<String>>>, Error> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::Argument(format!("the workbook cannot be read: {cause}"))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let (mut strings, mut sheets, mut budget) = (Vec::new(), Vec::new(), LARGEST);
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name = String::from_utf8_lossy(file.name_raw()).into_owned();
        let is_strings = name == "xl/sharedStrings.xml";
        if is_strings || name.starts_with("xl/worksheets/") && name.ends_with(".xml") {
            let mut xml = String::new();
            budget -=
                file.take(budget).read_to_string(&mut xml).map_err(|error| damaged(&error))? as u64;
            if budget == 0 {
                return Err(damaged(&format!("it unpacks to more than {LARGEST} bytes")));
            }
            match is_strings {
                true => strings = elements(&xml, "si").map(|(_, inner)| text(inner, "t")).collect(),
                false => sheets.push(xml),
            }
        }
    }
    let rows =
        |sheet: &String| elements(sheet, "row").map(|(_, row)| cells(row, &strings)).collect();
    Ok(sheets.iter().map(rows).collect())
}

fn cells(row: &str, strings: &[String]) -> Vec<String> {
    let mut cells = Vec::new();
    for (attributes, inner) in elements(row, "c") {
        let letters = attribute(attributes, "r").bytes().take_while(u8::is_ascii_uppercase).take(3);
        let column = letters.fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1);
        if column.max(cells.len()) > MOST_COLUMNS {
            break;
        }
        cells.resize(cells.len().max(column.saturating_sub(1)), String::new());
        cells.push(match attribute(attributes, "t") {
            "s" => {
                let shared = text(inner, "v").parse().ok().and_then(|at: usize| strings.get(at));
                shared.cloned().unwrap_or_default()
            }
            "inlineStr" => text(inner, "t"),
            _ => text(inner, "v"),
        });
    }
    cells
}

/// The attributes and contents of each element with a name. None of those read holds its namesake.
fn elements<'a>(
    mut xml: &'a str,
    name: &str,
) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
    let (open, close) = (format!("<{name}"), format!("</{name}>"));
    std::iter::from_fn(move || {
        loop {
            xml = xml.split_once(&open)?.1;
            if !xml.starts_with([' ', '>', '/']) {
                continue;
            }
            let (attributes, rest) = xml.split_once('>')?;
            let (inner, rest) =
                if attributes.ends_with('/') { ("", rest) } else { rest.split_once(&close)? };
            xml = rest;
            return Some((attributes, inner));
        }
    })
}

fn attribute<'a>(attributes: &'a str, name: &str) -> &'a str {
    let value =
        attributes.split_once(&format!(" {name}=\"")).and_then(|(_, rest)| rest.split('"').next());
    value.unwrap_or_default()
}

/// The characters in all the elements with a name.
fn text(xml: &str, name: &str) -> String {
    let escaped: String = elements(xml, name).map(|(_, inner)| inner).collect();
    let mut pieces = escaped.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (entity, rest) = piece.split_once(';').unwrap_or(("amp", piece));
        let named = [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')];
        let coded = || match entity.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => entity.strip_prefix('#')?.parse().ok(),
        };
        text.extend(
            named
                .iter()
                .find(|row| row.0 == entity)
                .map(|row| row.1)
                .or_else(|| char::from_u32(coded()?)),
        );
        text += rest;
    }
    text
}
