//! Surface texture: one statement for each parameter, such as Ra, with the words that go with it.

use std::collections::{BTreeMap, BTreeSet};

use callout_core::id::InstanceId;
use callout_core::pmi::signs::tidy;
use callout_core::pmi::{Quantity, Requirement, Statement, UNKNOWN, Unit, spaced};

use super::dimension::{LOWER_LIMIT, UPPER_LIMIT};
use super::{Reader, Specification, term, text};
use crate::model::links::{TEXTURE_PROPERTIES, property_name, referents};
use crate::model::units::length_mm;
use crate::part21::{Attribute, Entity, Exchange, Instance, attr, entity};

const TEXTURE: Entity = entity!("surface_texture_representation");
const NAME: Attribute = attr!("representation_item.name");
const DESCRIPTION: Attribute = attr!("descriptive_representation_item.description");

/// The names of a measure that is the value of whichever parameter its representation is about.
const VALUES: [&str; 4] = ["", "value", "characteristic value", "nominal value"];
/// The names of the descriptions that speak for themselves.
const PLAIN_WORDS: [&str; 3] = ["", "measuring method", "material removal condition"];

/// What one representation holds.
#[derive(Default)]
struct Contents<'a> {
    /// The measures of each parameter, by its name.
    parameters: Vec<(String, Vec<Instance<'a>>)>,
    /// The other items: the method, the lay, the sampling length and so on.
    others: Vec<Instance<'a>>,
}

impl Reader<'_> {
    pub(super) fn add_textures(&self, exchange: &Exchange, all: &mut Specification) {
        let textures = self.textures(exchange);
        if textures.is_empty() {
            return;
        }
        let mut of_property: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&texture, properties) in &textures {
            properties.iter().for_each(|&it| of_property.entry(it).or_default().push(texture));
        }
        // The property that says how a surface is made is related to one for each parameter.
        let (mut general, mut merged) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
        for tie in exchange.instances_of(entity!("property_definition_relationship")) {
            let ends = [
                attr!("property_definition_relationship.relating_property_definition"),
                attr!("property_definition_relationship.related_property_definition"),
            ];
            let ends = ends.map(|end| of_property.get(&referents(tie, end).next()?));
            let [Some(wholes), Some(parts)] = ends else { continue };
            let has_values = |it: &&Instance<'_>| !self.contents(**it).parameters.is_empty();
            for &whole in wholes.iter().filter(|it| !has_values(it)) {
                for &part in parts.iter().filter(has_values) {
                    general.entry(part).or_default().push(whole);
                    merged.insert(whole);
                }
            }
        }
        for (&texture, properties) in textures.iter().filter(|it| !merged.contains(it.0)) {
            let wholes = general.remove(&texture).unwrap_or_default();
            let ids = self.add_texture(texture, properties, &wholes, all);
            let owners = wholes.iter().flat_map(|whole| textures[whole].iter().chain([whole]));
            for owner in owners.chain(properties).chain([&texture]) {
                all.parts.entry(owner.id()).or_default().extend(&ids);
            }
        }
    }

    /// The representations that state a texture, each with its properties.
    fn textures<'a>(&self, exchange: &'a Exchange) -> BTreeMap<Instance<'a>, Vec<Instance<'a>>> {
        const USED: Attribute = attr!("property_definition_representation.used_representation");
        let named = exchange.instances_of(entity!("property_definition"));
        let named = named.filter(|&it| TEXTURE_PROPERTIES.contains(&&*property_name(it)));
        let named = named.flat_map(|it| self.links.representations_of_property(it));
        let with_properties = |texture| {
            let ties = self.links.users(texture, USED);
            let definition = attr!("property_definition_representation.definition");
            (texture, ties.flat_map(|tie| referents(tie, definition)).collect())
        };
        exchange.instances_of(TEXTURE).chain(named).map(with_properties).collect()
    }

    fn add_texture(
        &self,
        texture: Instance<'_>,
        properties: &[Instance<'_>],
        wholes: &[Instance<'_>],
        all: &mut Specification,
    ) -> Vec<InstanceId> {
        self.incomplete.set(false);
        let Contents { mut parameters, mut others } = self.contents(texture);
        others.extend(wholes.iter().flat_map(|&whole| self.contents(whole).others));
        let words = spaced(others.into_iter().filter_map(|item| self.texture_words(item)));
        let is_short = self.incomplete.get() || parameters.is_empty() && texture.is(TEXTURE);
        // A CAD system may export such a property though nobody has filled it in.
        if parameters.is_empty() && (is_short || !words.is_empty()) {
            parameters.push(Default::default());
        }
        let geometry = properties.iter().flat_map(|&it| self.links.geometry(it));
        let geometry = Vec::from_iter(BTreeSet::from_iter(geometry));
        let statements = parameters.into_iter().map(|(name, measures)| {
            let id = all.free_id(texture.exchange(), [texture].into_iter().chain(measures.clone()));
            let statement = self.marked(|| {
                self.need((!is_short && name.is_empty() == measures.is_empty()).then_some(()));
                let at = texture.exchange().get(id).unwrap_or(texture);
                let limits = self.limits_in_order(at, self.texture_limits(&measures));
                Statement::new(id, Requirement::surface_texture(name, limits))
            });
            all.add(Statement { after: words.clone(), geometry: geometry.clone(), ..statement });
            id
        });
        statements.collect()
    }

    fn contents<'a>(&self, texture: Instance<'a>) -> Contents<'a> {
        let mut items = self.members(texture, attr!("representation.items"));
        // A value that does not name its parameter has that of the method or the representation.
        let method = items.iter().position(|&it| is_parameter(text(it, DESCRIPTION).trim()));
        let common = match method {
            Some(place) => text(items.remove(place), DESCRIPTION),
            None => Some(texture.name()).filter(|it| is_parameter(it.trim())).unwrap_or_default(),
        };
        let mut contents = Contents::default();
        let mut places = BTreeMap::new();
        for item in items {
            let (own, role) = (text(item, NAME), term(item, NAME));
            let is_range = item.is(entity!("value_range"));
            let is_value = [VALUES, LOWER_LIMIT, UPPER_LIMIT].iter().any(|it| it.contains(&&*role));
            let name = match is_range || item.is(entity!("measure_with_unit")) {
                true if is_parameter(own.trim()) => own.trim(),
                true if is_value || is_range => common.trim(),
                _ => {
                    contents.others.push(item);
                    continue;
                }
            };
            let place = *places.entry(name.to_owned()).or_insert_with(|| {
                contents.parameters.push((name.to_owned(), Vec::new()));
                contents.parameters.len() - 1
            });
            contents.parameters[place].1.extend(match is_range {
                true => self.members(item, attr!("compound_representation_item.item_element")),
                false => vec![item],
            });
        }
        if contents.parameters.is_empty() && !common.is_empty() {
            contents.parameters.push((common.trim().to_owned(), Vec::new()));
        }
        contents
    }

    /// The lower and the upper limit. By ISO 1302, a value that is not called a lower one is upper.
    fn texture_limits(&self, measures: &[Instance<'_>]) -> [Option<Quantity>; 2] {
        let (mut limits, mut unit) = ([None; 2], None);
        for &measure in measures {
            let Some((own, signs)) = self.measure(measure) else { continue };
            let Some(millimetres) = self.need(length_mm(measure).ok()) else { continue };
            let unit = *unit.get_or_insert(own.unit);
            // A quantity is rounded to a millionth of its unit, which is too coarse for a texture.
            let mut limit = Quantity::new(0.0, unit);
            limit.value = (millimetres / unit.size() * 1e12).round() / 1e12;
            let is_lower = LOWER_LIMIT.contains(&&*term(measure, NAME)) || signs.contains(&"MIN");
            if limits[usize::from(!is_lower)].replace(limit).is_some() {
                return self.need(None).unwrap_or_default();
            }
        }
        limits
    }

    fn texture_words(&self, item: Instance<'_>) -> Option<String> {
        let value = if item.is(DESCRIPTION.entity()) {
            tidy(&text(item, DESCRIPTION))
        } else if item.is(entity!("measure_with_unit")) {
            self.measure(item).map_or(UNKNOWN.to_owned(), |(size, _)| match size.unit {
                Unit::Degree => size.to_string(),
                unit => format!("{size} {unit}"),
            })
        } else {
            return self.need(None);
        };
        let name = tidy(&text(item, NAME));
        let name = if PLAIN_WORDS.contains(&&*name.to_lowercase()) { "" } else { &name };
        (!value.is_empty()).then(|| format!("({})", spaced([name, &value])))
    }
}

/// Whether a word names a parameter of the roughness, waviness or primary profile or of an area, as
/// `Ra`, `RSm`, `Rz1max`, `Wt` and `Sa` do.
fn is_parameter(word: &str) -> bool {
    const KINDS: [&str; 17] = [
        "a", "q", "z", "t", "p", "v", "c", "y", "k", "m", "sm", "sk", "ku", "pk", "vk", "pc", "mr",
    ];
    let Some(rest) = word.strip_prefix(['R', 'W', 'P', 'S']) else { return false };
    let rest = rest.to_ascii_lowercase();
    let kind = rest.trim_end_matches("max").trim_end_matches("jis");
    let kind = kind.trim_matches(|it: char| it.is_ascii_digit() || it == ' ');
    rest == "max" || KINDS.contains(&kind)
}
