//! The list of products, with the named uses and bodies of each beneath it.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use callout_engine::{Document, InstanceId, Product, Scene};

use super::listing::one_line;

/// One use of a product in an assembly, or one of its bodies.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub product: InstanceId,
    pub id: InstanceId,
    pub name: String,
    /// Which of the two it is, in words.
    pub detail: String,
}

pub enum TreeRow<'a> {
    Product(&'a Product),
    Member(&'a Member),
}

/// The members that have names, by their products. Of one product, the bodies come first.
pub(crate) fn members(document: &Document, scene: &Scene) -> Vec<Member> {
    let (mut found, mut steps, mut meshes) = (BTreeMap::new(), HashSet::new(), HashSet::new());
    let mut add = |product: Option<InstanceId>, id, assembly: Option<&str>| {
        let (product, name) = (product?, one_line(&document.given_name(id)?));
        let detail = assembly.map_or("Body".to_owned(), |it| format!("Use in {}", one_line(it)));
        found.insert((product, assembly.is_some(), id), Member { product, id, name, detail })
    };
    for (_, body) in scene.bodies() {
        let path = body.path();
        for (depth, step) in path.iter().enumerate().skip(1) {
            if steps.insert(step.id)
                && let Some(usage) = document.usage_of(body, depth)
            {
                add(step.product, usage, Some(&path[depth - 1].name));
            }
        }
        if meshes.insert(Arc::as_ptr(body.mesh())) {
            let product = path.iter().rev().find_map(|step| step.product);
            let solids: HashSet<_> =
                document.solids_of(body.mesh()).into_iter().flatten().collect();
            solids.into_iter().for_each(|solid| _ = add(product, solid, None));
        }
    }
    found.into_values().collect()
}

impl<'a> TreeRow<'a> {
    /// The row at a place, of as many as there are products and members. Both are in order of product.
    pub fn at(products: &'a [Product], members: &'a [Member], place: usize) -> Option<Self> {
        let start = |product: &Product| {
            let earlier = products.partition_point(|other| other.id < product.id);
            earlier + members.partition_point(|member| member.product < product.id)
        };
        let count = products.partition_point(|product| start(product) <= place);
        match products[..count].last().filter(|product| start(product) == place) {
            Some(product) => Some(Self::Product(product)),
            None => members.get(place - count).map(Self::Member),
        }
    }
}
