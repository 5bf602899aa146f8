//! Puts the shapes of components' files in the places of the stubs that stand in for them.

use std::collections::HashSet;

use glam::DAffine3;

use super::assembly::{Assembly, Shape, Usage};
use crate::model::external::{external_files, holds_only_placements};
use crate::part21::{Exchange, attr, entity};

impl Assembly {
    /// `tops` are the shapes that would be the roots of each file by itself. Gives those that still
    /// are, the named file's first.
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
                    // As one shape, the product is one level of the tree and is meshed once.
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

    /// Those of a file's top shapes that have the stub's part number, else all of them.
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

    /// Styles and invisibility that name a stub go on holding, through the names of its uses.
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
