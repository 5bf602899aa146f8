use callout_core::diagnostic::Code;
use callout_core::scene::Colour;

use crate::part21::{Instance, Result, attr, entity};

/// Reads a colour. `None` for a bare `colour`, which some writers give where they mean none.
pub(crate) fn colour(colour: Instance<'_>) -> Result<Option<Colour>> {
    if colour.is(entity!("colour_rgb")) {
        let channel =
            |channel| Ok((colour.get(channel)?.real()?.clamp(0.0, 1.0) * 255.0).round() as u8);
        let [r, g, b]: [Result<u8>; 3] =
            [attr!("colour_rgb.red"), attr!("colour_rgb.green"), attr!("colour_rgb.blue")]
                .map(channel);
        return Ok(Some(Colour::rgb(r?, g?, b?)));
    }
    if !colour.is(entity!("pre_defined_item")) && !colour.is(entity!("externally_defined_item")) {
        return match colour.is(entity!("colour")) {
            true => Ok(None),
            false => Err(colour.warning(Code::Attributes, "a colour is due here; black stands in")),
        };
    }
    let name = colour.defined_name()?;
    const NAMES: [&str; 8] =
        ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
    let Some(bits) = NAMES.iter().position(|known| known.eq_ignore_ascii_case(name.trim())) else {
        let message = format!("the colour '{name}' is not known; black stands in");
        return Err(colour.warning(Code::Unsupported, message));
    };
    let channel = |bit: usize| if bits & bit == 0 { 0 } else { 255 };
    Ok(Some(Colour::rgb(channel(1), channel(2), channel(4))))
}
