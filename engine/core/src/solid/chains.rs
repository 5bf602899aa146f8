//! Joins links end to end.

use std::collections::BTreeMap;

/// The nodes of each chain that the links make. A closed chain repeats its first node at the end.
pub(super) fn chains(links: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut next: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for &[a, b] in links {
        next.entry(a).or_default().push(b);
        next.entry(b).or_default().push(a);
    }
    let loose = next.iter().filter(|(_, others)| others.len() % 2 == 1).map(|(&end, _)| end);
    let starts: Vec<usize> = loose.chain(links.iter().map(|link| link[0])).collect();
    let mut chains = Vec::new();
    for mut here in starts {
        let mut chain = vec![here];
        while let Some(there) = next.get_mut(&here).and_then(Vec::pop) {
            next.entry(there).or_default().retain(|&back| back != here);
            chain.push(there);
            here = there;
        }
        if chain.len() > 1 {
            chains.push(chain);
        }
    }
    chains
}
