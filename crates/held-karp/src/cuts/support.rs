//! The edges that a fractional solution uses, as a graph whose nodes can be merged.

use super::cut::Cut;
use crate::graph::Node;

/// Values this close count as equal.
pub(crate) const EPSILON: f64 = 1e-6;

/// An edge with its value in the solution.
#[derive(Clone, Copy)]
pub(crate) struct Flow {
    pub ends: [Node; 2],
    pub value: f64,
}

impl Cut {
    /// By how much a solution falls short of this cut.
    pub fn violation(&self, flows: &[Flow]) -> f64 {
        let crossed = flows.iter().map(|flow| flow.value * f64::from(self.crossings(flow.ends)));
        f64::from(self.least()) - crossed.sum::<f64>()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub to: Node,
    pub value: f64,
}

/// Groups of nodes, each named after one of its members.
#[derive(Clone)]
pub(super) struct Support {
    pub links: Vec<Vec<Link>>,
    /// Empty for a node that names no group.
    pub members: Vec<Vec<Node>>,
}

impl Support {
    pub fn new(nodes: usize, flows: &[Flow]) -> Self {
        let mut links = vec![vec![]; nodes];
        for &Flow { ends: [a, b], value } in flows {
            links[a].push(Link { to: b, value });
            links[b].push(Link { to: a, value });
        }
        Self { links, members: (0..nodes).map(|node| vec![node]).collect() }
    }

    pub fn groups(&self) -> impl Iterator<Item = Node> {
        (0..self.members.len()).filter(|&node| !self.members[node].is_empty())
    }

    /// The edges between groups.
    pub fn flows(&self) -> impl Iterator<Item = Flow> {
        self.links.iter().enumerate().flat_map(|(from, links)| {
            let onward = links.iter().filter(move |link| link.to > from);
            onward.map(move |link| Flow { ends: [from, link.to], value: link.value })
        })
    }

    /// The total value of the edges that leave a group.
    pub fn border(&self, group: Node) -> f64 {
        self.links[group].iter().map(|link| link.value).sum()
    }

    /// A group to which this one is tied by a whole unit or more.
    pub fn partner(&self, group: Node) -> Option<Node> {
        self.links[group].iter().find(|link| link.value > 1.0 - EPSILON).map(|link| link.to)
    }

    pub fn merge(&mut self, kept: Node, gone: Node) {
        let members = std::mem::take(&mut self.members[gone]);
        self.members[kept].extend(members);
        for Link { to, value } in std::mem::take(&mut self.links[gone]) {
            self.links[to].retain(|link| link.to != gone);
            if to != kept {
                self.add(kept, to, value);
                self.add(to, kept, value);
            }
        }
    }

    fn add(&mut self, from: Node, to: Node, value: f64) {
        match self.links[from].iter_mut().find(|link| link.to == to) {
            Some(link) => link.value += value,
            None => self.links[from].push(Link { to, value }),
        }
    }
}
