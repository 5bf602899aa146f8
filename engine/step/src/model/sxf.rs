//! What SXF, the profile of AP202 for Japanese public works, says through names and conventions.

use callout_core::scene::Colour;

use crate::part21::{Exchange, entity};

/// The length of a dot in a dash pattern, in millimetres.
const DOT: f64 = 0.25;

/// The colour of the paper, from a group named `$$SXF_G_$$ATRU$$1$$背景色$$色$$R_G_B`.
pub fn background(exchange: &Exchange) -> Option<Colour> {
    exchange.instances_of(entity!("draughting_subfigure_representation")).find_map(|group| {
        let name = group.name();
        let (_, channels) = name.split_once("$$背景色$$")?.1.rsplit_once("$$")?;
        let mut channels = channels.split('_').map(|channel| channel.trim().parse::<u8>().ok());
        Some(Colour::rgb(channels.next()??, channels.next()??, channels.next()??))
    })
}

/// Whether a layer means nothing. SXF puts the placements of subfigures on such a layer, since they
/// must be on some.
pub(crate) fn is_dummy_layer(name: &str) -> bool {
    name.starts_with("$$SXF_dummy_layer")
}

/// Whether a hatch marks an area that only carries attributes.
pub(crate) fn is_data_carrier(hatch_name: &str) -> bool {
    hatch_name.eq_ignore_ascii_case("Area_control")
}

/// How far the bottom of a text's em box lies above its placement, in heights of the box. The
/// literal's name holds the author's anchor, from which JACIC's library has moved the point.
pub(crate) fn box_bottom(literal_name: &str) -> f64 {
    if literal_name.starts_with("$$SXF_baseline") { -0.5 } else { 0.0 }
}

/// The pattern of one of SXF's line types, as (dash, gap) in millimetres. SXF has its own lengths
/// even for the names that it shares with the standard.
pub(crate) fn dashes(name: &str) -> Option<Vec<[f64; 2]>> {
    let (dashes, dots): (&[f64], usize) = match name {
        "dashed spaced" => return Some(vec![[6.0, 6.0]]),
        "dashed" => (&[6.0], 0),
        "dotted" => (&[], 1),
        "chain" => (&[12.0, 3.5], 0),
        "chain double dash" => (&[12.0, 3.5, 3.5], 0),
        _ => {
            let (dashes, dots) = name.rsplit_once(' ')?;
            let dashes: &[f64] = match dashes {
                "dashed" => &[6.0],
                "double-dashed" => &[6.0, 6.0],
                "long dashed" => &[12.0],
                _ => return None,
            };
            (
                dashes,
                ["dotted", "double-dotted", "triplicate-dotted"].iter().position(|&d| d == dots)?
                    + 1,
            )
        }
    };
    Some(dashes.iter().copied().chain(std::iter::repeat_n(DOT, dots)).map(|d| [d, 1.5]).collect())
}
