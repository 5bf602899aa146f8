//! The colours of faces.
//!
//! A style may sit on a face, its surface, its shell or solid, a representation, or one use of a
//! component. A style that applies only in some context beats one that always applies. Then the
//! innermost wins, and among the styles on one item, the last of a chain of overrides.

use callout_core::diagnostic::Diagnostics;
use callout_core::id::{IdMap, IdSet, InstanceId};
use callout_core::scene::Colour;
use callout_core::sorting::Sorting;

use super::colour;
use crate::model::structure::LONGEST_CHAIN;
use crate::part21::{Exchange, Instance, Result, attr, entity};

#[derive(Debug, Default)]
pub struct SurfaceStyles {
    /// The rules for each styled item, the weakest first.
    rules: IdMap<Vec<Rule>>,
    /// Every instance that some rule names as a context.
    contexts: IdSet,
    pub diagnostics: Diagnostics,
}

#[derive(Debug)]
struct Rule {
    /// The colours of the front and the back.
    sides: [Option<Colour>; 2],
    /// The rule applies only where each of these holds the face or is the current view.
    contexts: Vec<InstanceId>,
    /// The saved views to which the rule is limited. Empty if it applies everywhere.
    views: Vec<InstanceId>,
    /// The length of the chain of overrides that ends in this style. The longer wins.
    rank: usize,
}

impl SurfaceStyles {
    pub fn new(exchange: &Exchange) -> Self {
        let (mut styles, listing_views) = (Self::default(), listing_views(exchange));
        let uses = uses_by_representation(exchange);
        let mut sides_of: IdMap<[Option<Colour>; 2]> = IdMap::default();
        let all = exchange.instances_of(entity!("styled_item"));
        for styled in all.filter(|styled| !styled.is(entity!("annotation_occurrence"))) {
            let Ok(item) = styled.follow(attr!("styled_item.item")) else { continue };
            let overridden = attr!("over_riding_styled_item.over_ridden_style");
            let below = |it: &Instance<'_>| it.is(overridden.entity());
            let chain = std::iter::successors(Some(styled), |it| {
                below(it).then(|| it.follow(overridden).ok())?
            });
            let rank = chain.take(LONGEST_CHAIN).count();
            for assignment in styled.sound_members(attr!("styled_item.styles")) {
                let read = || styles.diagnostics.keep(sides(assignment)).unwrap_or_default();
                let sides = *sides_of.entry(assignment.id()).or_insert_with(read);
                if sides != [None; 2] {
                    let views = listing_views.get(&styled.id()).cloned().unwrap_or_default();
                    let contexts = contexts(styled, assignment, &uses);
                    styles.contexts.extend(&contexts);
                    styles.rules.entry(item.id()).or_default().push(Rule {
                        sides,
                        contexts,
                        views,
                        rank,
                    });
                }
            }
        }
        for rules in styles.rules.values_mut() {
            rules.order_by_key(|rule| (rule.contexts.len(), !rule.views.is_empty(), rule.rank));
        }
        styles
    }

    /// Whether an instance can affect the colour of the faces that it holds.
    pub fn depends_on(&self, holder: InstanceId) -> bool {
        self.rules.contains_key(&holder) || self.contexts.contains(&holder)
    }

    /// The colours of the front and the back of a face, from its `names`, innermost first. A side
    /// without a colour takes the other's.
    pub fn colours(&self, names: &[InstanceId], view: Option<InstanceId>) -> Option<[Colour; 2]> {
        let holds = |rule: &&Rule| {
            (rule.contexts.iter()).all(|context| names.contains(context) || view == Some(*context))
                && (rule.views.is_empty() || view.is_some_and(|view| rule.views.contains(&view)))
        };
        let rules = || {
            let all = names.iter().filter_map(|name| self.rules.get(name));
            all.flat_map(|rules| rules.iter().rev()).filter(holds)
        };
        let best = || rules().filter(|rule| !rule.contexts.is_empty()).chain(rules());
        let [front, back] = [0, 1].map(|side| best().find_map(|rule| rule.sides[side]));
        Some([front.or(back)?, back.or(front)?])
    }
}

/// For each over-riding style that only saved views list, those views.
fn listing_views(exchange: &Exchange) -> IdMap<Vec<InstanceId>> {
    let (mut views, mut general) = (IdMap::<Vec<InstanceId>>::default(), IdSet::default());
    if exchange.instances_of(entity!("over_riding_styled_item")).len() == 0 {
        return views;
    }
    for representation in exchange.instances_of(entity!("representation")) {
        let items = || representation.sound_members(attr!("representation.items"));
        let is_view = representation.is(entity!("draughting_model"))
            && items().any(|item| item.is(entity!("camera_model_d3")));
        for item in items().filter(|item| item.is(entity!("over_riding_styled_item"))) {
            match is_view {
                true => views.entry(item.id()).or_default().push(representation.id()),
                false => _ = general.insert(item.id()),
            }
        }
    }
    views.retain(|styled, _| !general.contains(styled));
    views
}

/// The contexts to which a style is limited, by its styled item or by its assignment.
fn contexts<'a>(
    styled: Instance<'a>,
    assignment: Instance<'a>,
    uses: &IdMap<Instance<'a>>,
) -> Vec<InstanceId> {
    let listed = attr!("context_dependent_over_riding_styled_item.style_context");
    let single = attr!("presentation_style_by_context.style_context");
    let listed = styled.is(listed.entity()).then(|| styled.sound_members(listed));
    let single = assignment.is(single.entity()).then(|| assignment.follow(single).ok()).flatten();
    let stated = listed.into_iter().flatten().chain(single);
    stated.flat_map(|context| steps(uses.get(&context.id()).copied().unwrap_or(context))).collect()
}

/// The use of a component that each representation stands for, if it is the shape of a use and of
/// no product. A style names such a representation as its context to colour that use alone.
fn uses_by_representation(exchange: &Exchange) -> IdMap<Instance<'_>> {
    let (mut uses, mut of_products) = (IdMap::default(), IdSet::default());
    if exchange.instances_of(entity!("over_riding_styled_item")).len() == 0
        && exchange.instances_of(entity!("presentation_style_by_context")).len() == 0
    {
        return uses;
    }
    for link in exchange.instances_of(entity!("shape_definition_representation")) {
        let shape = link.follow(attr!("property_definition_representation.definition"));
        let owner = shape.and_then(|shape| shape.follow(attr!("property_definition.definition")));
        let used = link.follow(attr!("property_definition_representation.used_representation"));
        let (Ok(owner), Ok(used)) = (owner, used) else { continue };
        if owner.is(entity!("product_definition_relationship")) {
            uses.insert(used.id(), owner);
        } else if owner.is(entity!("product_definition")) {
            of_products.insert(used.id());
        }
    }
    uses.retain(|representation, _| !of_products.contains(representation));
    uses
}

/// The instances that must all hold a face for it to be in a context. A use that is several levels
/// down an assembly has one for each level.
fn steps(mut context: Instance<'_>) -> Vec<InstanceId> {
    let upper = attr!("specified_higher_usage_occurrence.upper_usage");
    let next = attr!("specified_higher_usage_occurrence.next_usage");
    let mut steps = Vec::new();
    while context.is(upper.entity())
        && steps.len() < LONGEST_CHAIN
        && let (Ok(above), Ok(own)) = (context.follow(upper), context.follow(next))
    {
        steps.push(own.id());
        context = above;
    }
    steps.push(context.id());
    steps
}

fn sides(assignment: Instance<'_>) -> Result<[Option<Colour>; 2]> {
    let mut sides = [None; 2];
    let styles = assignment.sound_members(attr!("presentation_style_assignment.styles"));
    for usage in styles.filter(|style| style.is(entity!("surface_style_usage"))) {
        let colour = side_colour(usage.follow(attr!("surface_style_usage.style"))?)?;
        let which = usage.get(attr!("surface_style_usage.side"))?.enumeration()?;
        for (side, other) in sides.iter_mut().zip(["negative", "positive"]) {
            *side = colour.filter(|_| which != other).or(*side);
        }
    }
    Ok(sides)
}

/// The colour of one side: that of its fill, else of its rendering, with the rendering's
/// transparency.
fn side_colour(side: Instance<'_>) -> Result<Option<Colour>> {
    let (mut filled, mut rendered, mut transparency) = (None, None, 0.0);
    for style in side.sound_members(attr!("surface_side_style.styles")) {
        if style.is(entity!("surface_style_fill_area")) {
            let area = style.follow(attr!("surface_style_fill_area.fill_area"))?;
            let fills = area.sound_members(attr!("fill_area_style.fill_styles"));
            for fill in fills.filter(|fill| fill.is(entity!("fill_area_style_colour"))) {
                filled = colour(fill.follow(attr!("fill_area_style_colour.fill_colour"))?)?;
            }
        } else if style.is(entity!("surface_style_rendering")) {
            let given = style.opt(attr!("surface_style_rendering.surface_colour"))?;
            rendered = given.map(|given| colour(given.instance()?)).transpose()?.flatten();
            let properties =
                style.sound_members(attr!("surface_style_rendering_with_properties.properties"));
            for property in properties.filter(|it| it.is(entity!("surface_style_transparent"))) {
                transparency =
                    property.get(attr!("surface_style_transparent.transparency"))?.real()?;
            }
        }
    }
    let a = ((1.0 - transparency.clamp(0.0, 1.0)) * 255.0).round() as u8;
    Ok(filled.or(rendered).map(|colour| Colour { a, ..colour }))
}
