//! Puts the shapes of components' files in the places of the stubs that stand in for them.

use std::collections::HashSet;

use glam::DAffine3;

use super::assembly::{Assembly, Shape, Usage};
use crate::model::external::{external_files, holds_only_placements};
use crate::part21::{Exchange, attr, entity};

impl Assembly {
    /// Replaces each stub by the shapes of its file, and gives the shapes that are still roots, the
    /// opened file's first. `tops` are the roots that each file would have if it were opened alone.
    pub(super) fn join_files(&mut self, exchange: &Exchange, tops: &[Vec<usize>]) -> Vec<usize> {
        let mut replacement: Vec<usize> = (0..self.shapes.len()).collect();
        let mut placed_files = HashSet::new();
        for external in (0..tops.len()).flat_map(|file| external_files(exchange, file)) {
            let id = external.document.id();
            let Some(file) = exchange.file_of_document(id) else { continue };
            if file == external.document.file() {
                continue;
            }
            let stubs = external.stubs.iter().filter_map(|stub| self.shape_of.get(&stub.id()));
            let mut stubs: Vec<usize> = stubs.copied().collect();
            stubs.dedup();
            for stub in stubs {
                placed_files.insert(file);
                match self.meant_by(exchange, stub, &tops[file])[..] {
                    // Replacing an empty stub keeps the product one level of the tree, meshed once.
                    [shape]
                        if replacement[stub] == stub
                            && last(&replacement, shape) != stub
                            && is_bare(exchange, &self.shapes[stub]) =>
                    {
                        replacement[stub] = shape;
                    }
                    ref shapes => {
                        let usage = |&shape| Usage {
                            shape,
                            frame: Ok(DAffine3::IDENTITY),
                            names: vec![id],
                        };
                        let owner = last(&replacement, stub);
                        let others = shapes.iter().filter(|&&it| last(&replacement, it) != owner);
                        self.shapes[owner].usages.extend(others.map(usage));
                    }
                }
            }
        }
        self.replace(&replacement);
        let unplaced = (0..tops.len()).filter(|file| *file == 0 || !placed_files.contains(file));
        unplaced.flat_map(|file| &tops[file]).map(|&top| last(&replacement, top)).collect()
    }

    /// The top shapes of a file that a stub stands for: those with its part number, else all.
    fn meant_by(&self, exchange: &Exchange, stub: usize, tops: &[usize]) -> Vec<usize> {
        let number = |shape: &Shape| {
            let mut named = shape.names.iter().filter_map(|&id| exchange.get(id));
            let product = named.find(|named| named.is(entity!("product")))?;
            product.get(attr!("product.id")).ok()?.string().ok().filter(|id| !id.trim().is_empty())
        };
        let Some(wanted) = number(&self.shapes[stub]) else { return tops.to_vec() };
        let is_wanted = |shape: &usize| number(&self.shapes[*shape]).as_ref() == Some(&wanted);
        let among_tops: Vec<usize> = tops.iter().copied().filter(is_wanted).collect();
        if among_tops.is_empty() { tops.to_vec() } else { among_tops }
    }

    /// Points every use of a stub at its replacement. The stub's ids join the names of the use, so
    /// that styles and invisibility that name the stub still apply.
    fn replace(&mut self, replacement: &[usize]) {
        for user in 0..self.shapes.len() {
            let mut usages = std::mem::take(&mut self.shapes[user].usages);
            for usage in &mut usages {
                while replacement[usage.shape] != usage.shape {
                    let stub = &self.shapes[usage.shape];
                    usage.names.extend(stub.representations.iter().chain(&stub.names));
                    usage.shape = replacement[usage.shape];
                }
            }
            self.shapes[user].usages = usages;
        }
        self.shape_of.values_mut().for_each(|shape| *shape = last(replacement, *shape));
    }
}

/// The end of a chain of replacements.
fn last(replacement: &[usize], mut shape: usize) -> usize {
    while replacement[shape] != shape {
        shape = replacement[shape];
    }
    shape
}

fn is_bare(exchange: &Exchange, shape: &Shape) -> bool {
    let mut representations = shape.representations.iter().filter_map(|&id| exchange.get(id));
    shape.usages.is_empty() && representations.all(holds_only_placements)
}
