//! Says in words what has changed in a picture.

use callout_engine::glam::{DVec2, dvec2};
use callout_engine::{Document, Item, Rect, Scene, Viewport};

use super::baseline::Caption;

/// Regions and texts that are named before the rest are only counted.
pub const NAMED: usize = 6;
/// An item this many times a region's area, such as the sheet's frame, does not tell where it is.
const TOO_LARGE: f64 = 400.0;

/// The texts that have come and gone.
pub fn texts(old: &Caption, new: &Caption) -> Vec<String> {
    let (mut gone, mut come) = (without(&old.texts, &new.texts), without(&new.texts, &old.texts));
    // A baseline with no readings may be from before strokes were read.
    if !old.read.is_empty() {
        gone.extend(without(&old.read, &new.read));
        come.extend(without(&new.read, &old.read));
    }
    if let ([gone], [come]) = (&gone[..], &come[..]) {
        return vec![format!("the text '{gone}' is now '{come}'")];
    }
    let list = |(label, texts): (&str, Vec<&str>)| {
        let mut named: Vec<_> = texts.iter().take(NAMED).map(|text| format!("'{text}'")).collect();
        named.extend((texts.len() > NAMED).then(|| format!("and {} more", texts.len() - NAMED)));
        (!named.is_empty()).then(|| format!("{label}: {}", named.join(", ")))
    };
    [("text that has gone", gone), ("new text", come)].into_iter().filter_map(list).collect()
}

/// Both lists are sorted, and repeats count.
fn without<'a>(texts: &'a [String], others: &[String]) -> Vec<&'a str> {
    let mut others = others.iter().peekable();
    let is_unmatched = |text: &&String| {
        while others.next_if(|other| other < text).is_some() {}
        others.next_if_eq(text).is_none()
    };
    texts.iter().filter(is_unmatched).map(String::as_str).collect()
}

/// That the view covers something else, if by more than a pixel.
pub fn bounds(old: &Caption, new: &Caption) -> Option<String> {
    let moved = old
        .bounds_mm
        .iter()
        .zip(new.bounds_mm)
        .any(|(a, b)| (a - b).abs() * old.pixels_per_mm > 1.0);
    let [old, new] =
        [old, new].map(|caption| caption.bounds_mm.map(|mm| format!("{mm:.1}")).join(","));
    moved.then(|| format!("the view's bounds were {old} and are now {new} mm"))
}

/// Where each of the first regions is, in the view's millimetres and by the nearest annotation.
pub fn places(
    regions: &[Rect],
    document: &Document,
    scene: &Scene,
    viewport: &Viewport,
    middle: DVec2,
) -> Vec<String> {
    if regions.is_empty() {
        return Vec::new();
    }
    let half = DVec2::from(viewport.size().map(f64::from)) / 2.0;
    let in_mm =
        |pixel: DVec2| middle + (pixel - half) * dvec2(1.0, -1.0) / viewport.pixels_per_mm();
    let items = scene.items().map(|(_, item)| item).filter(|item| item.annotation().is_some());
    let items: Vec<(&Item, Rect)> =
        items.map(|item| (item, scene.camera().frame([item]))).collect();

    let place = |region: &Rect| {
        let region = Rect::around([region.min, region.max].map(in_mm));
        let area = |rect: Rect| rect.size().element_product();
        let overlap = |rect: Rect| {
            let shared = Rect { min: rect.min.max(region.min), max: rect.max.min(region.max) };
            area(shared) / area(rect.union(region))
        };
        let near = items
            .iter()
            .filter(|(_, rect)| rect.intersects(region) && area(*rect) < TOO_LARGE * area(region));
        let nearest = near.max_by(|a, b| overlap(a.1).total_cmp(&overlap(b.1)));
        let name = nearest.and_then(|(item, _)| name(item, document)).unwrap_or_default();
        format!("at {:.0}, {:.0} mm{name}", region.centre().x, region.centre().y)
    };
    regions.iter().take(NAMED).map(place).collect()
}

fn name(item: &Item, document: &Document) -> Option<String> {
    let id = item.annotation()?;
    let source = document.source(id)?;
    let label = item.texts().next().unwrap_or(&source.name).trim();
    let label = if label.is_empty() { String::new() } else { format!(" '{label}'") };
    Some(format!(", near {id} {}{label}", source.type_name))
}
