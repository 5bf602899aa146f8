//! A form is what all instances with the same keywords share: their types, and where each attribute
//! is written.

use std::collections::HashMap;

use super::{Attribute, Entity, entity};

/// Where the attributes that one entity declares are written.
#[derive(Clone, Copy, Debug)]
struct Slot {
    entity: Entity,
    /// The index of the entity's part in a complex instance. `None` if that part is left out.
    part: Option<u32>,
    first_parameter: u16,
}

/// Where one attribute is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub part: usize,
    pub parameter: usize,
}

#[derive(Debug)]
pub(super) struct Form {
    pub name: Box<str>,
    /// The keyword as the file writes it. Empty for a complex instance.
    pub keyword: Box<str>,
    pub complex: bool,
    /// Whether every keyword is in the entity table.
    pub known: bool,
    /// One slot for each entity that the instance is, supertypes first.
    slots: Box<[Slot]>,
    bits: u64,
    pub variant: Option<Box<Variant>>,
}

/// The layout of an entity whose supertypes AP214 lists the other way round.
#[derive(Debug)]
pub(super) struct Variant {
    /// The layout applies when this parameter starts with `first_byte`.
    pub parameter: usize,
    pub first_byte: u8,
    pub form: Form,
}

const REVERSED_IN_AP214: [(Entity, usize, u8); 2] =
    [(entity!("vector_style"), 1, b'\''), (entity!("instanced_feature"), 2, b'#')];

/// Entities that are mixed into others and say little of what an instance is. The later in this
/// list, the less.
const MIX_INS: [Entity; 4] = [
    entity!("draughting_annotation_occurrence"),
    entity!("over_riding_styled_item"),
    entity!("characterized_object"),
    entity!("geometric_representation_item"),
];

impl Form {
    /// `key` is one keyword or, for a complex instance, each keyword after a space.
    fn new(key: &str) -> Self {
        let key = key.to_ascii_lowercase();
        match (key.strip_prefix(' '), Entity::from_keyword(&key)) {
            (Some(keywords), _) => Self::complex(keywords),
            (None, Some(entity)) => {
                let row = REVERSED_IN_AP214.iter().find(|row| row.0 == entity);
                let variant = row.map(|&(_, parameter, first_byte)| {
                    let form = Self::simple(entity, entity.supertypes().rev());
                    Box::new(Variant { parameter, first_byte, form })
                });
                Self { variant, ..Self::simple(entity, entity.supertypes()) }
            }
            // Protocols that the table lacks, such as AP227, have kinds of shape of their own.
            (None, None) if key.ends_with("_shape_representation") => {
                let shape = entity!("shape_representation");
                Self { name: key.into(), known: false, ..Self::simple(shape, shape.supertypes()) }
            }
            (None, None) => Self::with_slots(&key, Vec::new()),
        }
    }

    fn simple(entity: Entity, supertypes: impl Iterator<Item = Entity>) -> Self {
        let mut next = 0;
        let slots = lineage(supertypes.chain([entity])).into_iter().map(|entity| {
            let first_parameter = next;
            next += entity.attributes().len() as u16;
            Slot { entity, part: Some(0), first_parameter }
        });
        Self::with_slots(entity.name(), slots.collect())
    }

    fn complex(keywords: &str) -> Self {
        let parts: Vec<_> = keywords.split(' ').map(Entity::from_keyword).collect();
        let known = || parts.iter().flatten().copied();
        let inherited = lineage(known().flat_map(Entity::supertypes));
        let leaves = known().filter(|entity| !inherited.contains(entity));
        let vagueness = |entity: &Entity| MIX_INS.iter().position(|mix_in| mix_in == entity);
        let name = leaves.min_by_key(|entity| (vagueness(entity), *entity)).map(Entity::name);
        let slots = lineage(known()).into_iter().map(|entity| {
            let part = parts.iter().position(|&part| part == Some(entity));
            Slot { entity, part: part.map(|part| part as u32), first_parameter: 0 }
        });
        let name = name.or(keywords.split(' ').min()).unwrap_or_default();
        Self {
            complex: true,
            known: !parts.contains(&None),
            ..Self::with_slots(name, slots.collect())
        }
    }

    fn with_slots(name: &str, slots: Vec<Slot>) -> Self {
        let bits = slots.iter().fold(0, |bits, slot| bits | slot.entity.bit());
        Self {
            name: name.into(),
            keyword: Box::default(),
            complex: false,
            known: !slots.is_empty(),
            slots: slots.into(),
            bits,
            variant: None,
        }
    }

    #[inline]
    pub fn is(&self, entity: Entity) -> bool {
        self.bits & entity.bit() != 0 && self.slots.iter().any(|slot| slot.entity == entity)
    }

    #[inline]
    pub fn position(&self, attribute: Attribute) -> Option<Position> {
        let slot = self.slots.iter().find(|slot| slot.entity == attribute.entity())?;
        let parameter = usize::from(slot.first_parameter) + attribute.position();
        Some(Position { part: slot.part? as usize, parameter })
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        self.slots.iter().map(|slot| slot.entity)
    }
}

/// The entities and all their ancestors, depth first and each once, which is the parameter order.
fn lineage(entities: impl Iterator<Item = Entity>) -> Vec<Entity> {
    fn add(entity: Entity, lineage: &mut Vec<Entity>) {
        if !lineage.contains(&entity) {
            entity.supertypes().for_each(|supertype| add(supertype, lineage));
            lineage.push(entity);
        }
    }
    let mut lineage = Vec::new();
    entities.for_each(|entity| add(entity, &mut lineage));
    lineage
}

/// Numbers the forms of one file as they are met.
pub(super) struct Forms {
    forms: Vec<Form>,
    keys: Vec<Box<[u8]>>,
    numbers: HashMap<Box<[u8]>, u32>,
    /// The last form seen for each value of a cheap hash, which spares nearly every map look-up.
    recent: [u32; 256],
}

impl Forms {
    pub fn new() -> Self {
        Self { forms: Vec::new(), keys: Vec::new(), numbers: HashMap::new(), recent: [0; 256] }
    }

    #[inline]
    pub fn number(&mut self, key: &[u8]) -> u32 {
        let byte = |at: usize| usize::from(key.get(at).copied().unwrap_or(0));
        let length = key.len();
        let hash = length * 29 + byte(1) * 7 + byte(length / 2) * 3 + byte(length.wrapping_sub(1));
        let recent = self.recent[hash % 256];
        if self.keys.get(recent as usize).is_some_and(|known| **known == *key) {
            return recent;
        }
        let number = self.numbers.get(key).copied().unwrap_or_else(|| self.add(key));
        self.recent[hash % 256] = number;
        number
    }

    fn add(&mut self, key: &[u8]) -> u32 {
        let number = self.forms.len() as u32;
        let written = String::from_utf8_lossy(key);
        let keyword = if written.starts_with(' ') { "" } else { &written };
        self.forms.push(Form { keyword: keyword.into(), ..Form::new(&written) });
        self.keys.push(key.into());
        self.numbers.insert(key.into(), number);
        number
    }

    /// Takes in the forms from another stretch of the file, and gives the new number of each.
    pub fn adopt(&mut self, other: &Self) -> Vec<u32> {
        other.keys.iter().map(|key| self.number(key)).collect()
    }

    pub fn into_vec(self) -> Vec<Form> {
        self.forms
    }
}
