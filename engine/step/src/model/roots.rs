//! Where drawing starts: the sheets, the saved views, and the models that nothing else shows.

use callout_core::id::IdSet;
use callout_core::id::InstanceId;
use callout_core::sorting::Sorting;
use glam::DAffine3;

use super::Model;
use super::structure::is_auxiliary;
use crate::part21::{Instance, Result, attr, entity};

#[derive(Debug)]
pub struct Sheet {
    pub id: InstanceId,
    pub name: String,
    /// The drawings that the sheet belongs to.
    pub drawings: Vec<InstanceId>,
    /// The index among the saved views, if this area is really a view saved from the screen.
    pub saved_view: Option<usize>,
}

#[derive(Debug)]
pub struct SavedView {
    pub id: InstanceId,
    pub name: String,
    pub camera: InstanceId,
    /// The `presentation_area`, where the view is stored as the picture on a screen.
    pub screen: Option<InstanceId>,
    /// The transforms that place the view's annotations in the product.
    pub placements: Vec<DAffine3>,
}

#[derive(Debug)]
pub struct Roots {
    /// The sheets, sorted by file, then by sheet number.
    pub sheets: Vec<Sheet>,
    /// The saved views, sorted by file, then by name. Those stored as screens come last.
    pub saved_views: Vec<SavedView>,
    /// Representations that no sheet or saved view shows, each with its placements in the product.
    pub models: Vec<(InstanceId, Vec<DAffine3>)>,
    /// Occurrences and callouts that nothing lists.
    pub orphans: Vec<InstanceId>,
}

impl Roots {
    /// The representation whose units hold for occurrences of a file that no representation lists.
    pub fn host<'a>(&self, model: &'a Model, file: usize) -> Option<Instance<'a>> {
        let listing = self.models.iter().map(|it| it.0).chain(self.sheets.iter().map(|it| it.id));
        (listing.filter(|&id| model.exchange.file_of(id) == file))
            .chain(model.assembly.roots_of_file(file).iter().copied())
            .find_map(|id| model.exchange.get(id))
    }

    pub fn new(model: &Model) -> Self {
        let (mut sheets, mut saved_views) = (sheets(model), saved_views(model));
        let structure = &model.structure;
        let mut candidates: Vec<Instance<'_>> = model.all(&structure.presenting).collect();
        candidates.extend(model.exchange.instances_of(entity!("draughting_model")));
        candidates.order();
        candidates.dedup();
        let taken: IdSet =
            sheets.iter().map(|s| s.id).chain(saved_views.iter().map(|v| v.id)).collect();
        candidates.retain(|candidate| {
            !taken.contains(&candidate.id())
                && !candidate.is(entity!("symbol_representation"))
                && !candidate.is(entity!("text_string_representation"))
        });

        let in_product = |r: Instance<'_>| {
            r.is(entity!("shape_representation")) && !model.assembly.placements(r.id()).is_empty()
        };
        let (mapped, mut models): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|&r| structure.is_mapped(r.id()) && !in_product(r));
        // A mapped draughting model is still a root if no other root leads to it: its map may be
        // unused, or used only from inside itself.
        let mut mapped =
            mapped.into_iter().filter(|r| r.is(entity!("draughting_model"))).peekable();
        if mapped.peek().is_some() {
            let mut reached = IdSet::default();
            let tops = taken.iter().filter_map(|&id| model.exchange.get(id));
            tops.chain(models.clone()).for_each(|top| reach(top, &mut reached));
            for unshown in mapped {
                if !reached.contains(&unshown.id()) {
                    reach(unshown, &mut reached);
                    models.push(unshown);
                }
            }
        }
        // Draughting models come first, since their lists give the paint order.
        models.order_by_key(|r| r.is(entity!("shape_representation")));

        for sheet in &mut sheets {
            if let Some(view) = model.exchange.get(sheet.id).and_then(screen) {
                sheet.saved_view = Some(saved_views.len());
                saved_views.push(view);
            }
        }

        let is_own = |id: &InstanceId| model.grouping.owner(*id).is_none_or(|owner| owner == *id);
        let is_assembly = model.exchange.file_count() > 1
            || model.exchange.instances_of(entity!("assembly_component_usage")).len() > 0;
        let placements =
            |r| if is_assembly { placements(model, r) } else { vec![DAffine3::IDENTITY] };
        for view in &mut saved_views {
            let own = model.exchange.get(view.id);
            let moves = own.filter(|own| own.file() > 0 || view.screen.is_some());
            view.placements = moves.map_or_else(|| vec![DAffine3::IDENTITY], placements);
        }
        Self {
            sheets,
            saved_views,
            models: models.into_iter().map(|r| (r.id(), placements(r))).collect(),
            orphans: structure.orphans.iter().copied().filter(is_own).collect(),
        }
    }
}

pub(crate) fn mapped_source(mapped_item: Instance<'_>) -> Result<Instance<'_>> {
    let map = mapped_item.follow(attr!("mapped_item.mapping_source"))?;
    map.follow(attr!("representation_map.mapped_representation"))
}

/// Whether a representation's context has three dimensions.
pub fn is_in_space(representation: Instance<'_>) -> bool {
    let context = representation.follow(attr!("representation.context_of_items"));
    let dimension = attr!("geometric_representation_context.coordinate_space_dimension");
    context.and_then(|context| context.get(dimension)?.integer()) == Ok(3)
}

/// The shapes that a draughting model maps.
pub fn mapped_shapes(model: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    sources(model).filter(|source| source.is(entity!("shape_representation")))
}

/// The representations that a representation's mapped items place, whether or not those are styled.
fn sources(representation: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let items = representation.sound_members(attr!("representation.items"));
    items.filter_map(|item| {
        let is_styled = item.is(entity!("styled_item"));
        let item = if is_styled { item.follow(attr!("styled_item.item")).ok()? } else { item };
        item.is(entity!("mapped_item")).then(|| mapped_source(item).ok())?
    })
}

fn reach(top: Instance<'_>, reached: &mut IdSet) {
    let mut pending = vec![top];
    while let Some(representation) = pending.pop() {
        if reached.insert(representation.id()) {
            pending.extend(sources(representation));
        }
    }
}

/// Where a representation lies in the product. A component's notes lie wherever the component does.
fn placements(model: &Model, representation: Instance<'_>) -> Vec<DAffine3> {
    let shapes: Vec<_> = match representation.is(entity!("shape_representation")) {
        true => vec![representation],
        false => mapped_shapes(representation).collect(),
    };
    let placements =
        if let [shape] = shapes[..] { model.assembly.placements(shape.id()) } else { Vec::new() };
    match placements.is_empty() {
        true => model.assembly.placements_of_file(representation.file()),
        false => placements,
    }
}

/// Reads an area as a saved view, if it is one. Creo stores the view on its screen as an area whose
/// one view is one camera's image. Unlike a sheet, the area has the very context of the model that
/// it shows.
fn screen(area: Instance<'_>) -> Option<SavedView> {
    fn only_item(representation: Instance<'_>) -> Option<Instance<'_>> {
        let items = representation.sound_members(attr!("representation.items"));
        let mut items = items.filter(|&item| !is_auxiliary(item));
        items.next().filter(|_| items.next().is_none())
    }
    if area.is(entity!("drawing_sheet_revision")) {
        return None;
    }
    let image = only_item(mapped_source(only_item(area)?).ok()?)?;
    let usage = image.follow(attr!("mapped_item.mapping_source")).ok()?;
    let camera = usage.follow(attr!("representation_map.mapping_origin")).ok()?;
    let shown = mapped_source(image).ok().filter(|_| camera.is(entity!("camera_model_d3")))?;
    let context = |of: Instance<'_>| {
        of.follow(attr!("representation.context_of_items")).ok().map(Instance::id)
    };
    if context(area) != context(shown) {
        return None;
    }
    let mut names = [area, shown, camera].into_iter().map(|it| it.name().trim().to_owned());
    let name = names.find(|name| !name.is_empty()).unwrap_or_default();
    let (id, camera, screen) = (shown.id(), camera.id(), Some(area.id()));
    Some(SavedView { id, name, camera, screen, placements: Vec::new() })
}

fn sheets(model: &Model) -> Vec<Sheet> {
    let mut uses = callout_core::id::IdMap::<Vec<Instance<'_>>>::default();
    for usage in model.exchange.instances_of(entity!("area_in_set")) {
        if let Ok(area) = usage.follow(attr!("area_in_set.area")) {
            uses.entry(area.id()).or_default().push(usage);
        }
    }
    let areas = model.exchange.instances_of(entity!("presentation_area"));
    let mut sheets: Vec<_> = areas
        .map(|area| {
            let uses = uses.get(&area.id()).map_or(&[][..], Vec::as_slice);
            let number = uses.iter().find_map(|usage| {
                usage.get(attr!("drawing_sheet_revision_usage.sheet_number")).ok()?.string().ok()
            });
            let drawings = uses.iter().flat_map(|usage| usage.follow(attr!("area_in_set.in_set")));
            let drawings = drawings.map(|drawing| drawing.id()).collect();
            let order = (area.file(), number.is_none(), natural(&number.unwrap_or_default()));
            let name = area.name().trim().to_owned();
            (order, Sheet { id: area.id(), name, drawings, saved_view: None })
        })
        .collect();
    sheets.order_by(|a, b| a.0.cmp(&b.0));
    sheets.into_iter().map(|(_, sheet)| sheet).collect()
}

/// A sort key that compares runs of digits as numbers, so that 2 comes before 10.
fn natural(text: &str) -> Vec<(u64, Vec<u8>)> {
    let runs = text.trim().as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let number = |run: &[u8]| str::from_utf8(run).ok()?.parse().ok();
    runs.map(|run| number(run).map_or((u64::MAX, run.to_vec()), |n| (n, Vec::new()))).collect()
}

/// One saved view for each 3D camera of a draughting model that no sheet looks through.
fn saved_views(model: &Model) -> Vec<SavedView> {
    let mut views = Vec::new();
    for draughting_model in model.exchange.instances_of(entity!("draughting_model")) {
        let items = draughting_model.sound_members(attr!("representation.items"));
        let cameras: Vec<_> = items
            .filter(|item| item.is(entity!("camera_model_d3")))
            .filter(|camera| !model.structure.is_sheet_camera(camera.id()))
            .collect();
        for camera in &cameras {
            let own =
                draughting_model.get(attr!("representation.name")).and_then(|name| name.string());
            let mut names =
                [own.unwrap_or_default(), camera.name()].map(|name| name.trim().to_owned());
            if cameras.len() > 1 {
                names.reverse();
            }
            let name = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default();
            let (id, camera) = (draughting_model.id(), camera.id());
            views.push(SavedView { id, name, camera, screen: None, placements: Vec::new() });
        }
    }
    views.order_by_key(|view| (model.exchange.file_of(view.id), view.name.clone()));
    views
}
