//! Keeping and banning the edges of a cheapest cover, for branch and bound.

use super::{Assignment, IsSpent, NONE, Spent};
use crate::{City, Cost};

impl Assignment<'_> {
    /// Whether the edge that leaves `city` must stay.
    pub fn is_kept(&self, city: City) -> bool {
        self.is_kept[self.successors[city as usize] as usize]
    }

    /// Sets whether the edge that leaves `city` must stay.
    pub fn keep(&mut self, city: City, is_kept: bool) {
        self.is_kept[self.successors[city as usize] as usize] = is_kept;
    }

    /// How much longer the cheapest cover is without the edge that leaves `city`, if that is less
    /// than `limit`.
    pub fn cost_of_ban(
        &mut self,
        city: City,
        limit: Cost,
        is_spent: IsSpent,
    ) -> Result<Option<Cost>, Spent> {
        let successor = self.successors[city as usize];
        let entry = self.entries[successor as usize];
        let saved = entry.cost + entry.price;
        self.banned[city as usize].push(successor);
        self.entries[successor as usize].from = NONE;
        // Shortlists are not renewed here. Prices fall when a ban is lifted, so a new floor would be too high.
        let length = self.find_chain(city, limit.saturating_add(saved), false, is_spent);
        self.entries[successor as usize] = entry;
        self.banned[city as usize].pop();
        Ok(length?.map(|length| length - saved))
    }

    /// Bans the edge that leaves `city`, and mends the cover. Returns what [`Self::cost_of_ban`]
    /// does, and changes nothing if that is `None`.
    pub fn ban(
        &mut self,
        city: City,
        limit: Cost,
        is_spent: IsSpent,
    ) -> Result<Option<Cost>, Spent> {
        let cost = self.cost_of_ban(city, limit, is_spent)?;
        if cost.is_some() {
            self.bans.push((city, self.history.len()));
            self.banned[city as usize].push(self.successors[city as usize]);
            self.follow_chain(city);
        }
        Ok(cost)
    }

    /// Lifts the latest ban, and goes back to the cover before it.
    pub fn lift_ban(&mut self) {
        let Some((city, start)) = self.bans.pop() else { return };
        self.banned[city as usize].pop();
        for (city, entry) in self.history.drain(start..).rev() {
            self.entries[city as usize] = entry;
            self.successors[entry.from as usize] = city;
        }
    }
}
