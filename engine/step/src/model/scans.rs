//! How an SXF drawing names a scan: by the name of a group that holds a rectangle.

use crate::part21::{Exchange, Instance, attr, entity};

/// The attribute whose value is the file of an image.
const IMAGE: &str = "画像";

pub enum ScanName {
    File(String),
    /// The attribute (SAF) file says whether this figure is a scan. If `file` is `None`, the SAF
    /// file is named after the drawing.
    InAttributes {
        figure: String,
        file: Option<String>,
    },
}

/// The groups of the opened file that are, or may be, the frames of scans.
pub fn scan_groups(exchange: &Exchange) -> impl Iterator<Item = (Instance<'_>, ScanName)> {
    let groups = exchange.instances_in(0, entity!("draughting_subfigure_representation"));
    groups.filter_map(|group| {
        let name = group.name();
        let fields: Vec<&str> = name.strip_prefix("$$SXF_G_$$")?.split("$$").collect();
        let name = match fields[..] {
            ["RASTER", file, ..] | ["ATRU", _, _, IMAGE, file, ..] => {
                ScanName::File(file.to_owned())
            }
            ["ATRF", figure, ref rest @ ..] if holds_rectangle(group) => ScanName::InAttributes {
                figure: figure.trim().to_owned(),
                file: rest.first().filter(|it| !it.trim().is_empty()).map(|it| (*it).to_owned()),
            },
            _ => return None,
        };
        Some((group, name))
    })
}

fn holds_rectangle(group: Instance<'_>) -> bool {
    let items = group.sound_members(attr!("representation.items"));
    let mut shapes = items.filter_map(|item| item.follow(attr!("styled_item.item")).ok());
    shapes.next().is_some_and(|shape| shape.sound_members(attr!("polyline.points")).count() == 5)
        && shapes.next().is_none()
}

/// The id of each figure of a SAF file that has an image, and the image's file.
pub fn images_in_attributes(bytes: &[u8]) -> Result<Vec<(String, String)>, String> {
    let legacy = |_| encoding_rs::SHIFT_JIS.decode(bytes).0;
    let text = str::from_utf8(bytes).map_or_else(legacy, Into::into);
    // A DTD may be named, and is never fetched.
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document =
        roxmltree::Document::parse_with_options(&text, options).map_err(|it| it.to_string())?;
    let images = document.descendants().filter_map(|node| {
        let node = Some(node)
            .filter(|it| it.has_tag_name("Attr") && it.attribute("name") == Some(IMAGE))?;
        let figure = node.ancestors().find(|it| it.has_tag_name("Figure"))?.attribute("id")?;
        Some((figure.trim().to_owned(), node.text()?.trim().to_owned()))
    });
    Ok(images.collect())
}
