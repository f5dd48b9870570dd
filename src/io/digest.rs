//! The warnings of many simulations, with one of each sort kept.

use indexmap::IndexMap;

use crate::io::error::{Sort, Warning};

#[derive(Clone, Default)]
pub struct Digest(IndexMap<Sort, (Warning, usize)>);

impl Digest {
    const SORTS: usize = 100;

    /// Adds a warning. `context` is asked for only if it is the first of its sort.
    pub fn add(&mut self, warning: Warning, context: impl FnOnce() -> String) {
        let sort = warning.sort();
        if let Some((_, count)) = self.0.get_mut(&sort) {
            *count += 1;
        } else if self.0.len() < Self::SORTS {
            let context = context();
            self.0.insert(
                sort,
                (if context.is_empty() { warning } else { warning.about(context) }, 1),
            );
        }
    }

    /// Whether it holds one of that sort.
    pub fn has(&self, warning: &Warning) -> bool {
        self.0.contains_key(&warning.sort())
    }

    pub fn extend(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        warnings.into_iter().for_each(|warning| self.add(warning, String::new));
    }

    pub fn merge(&mut self, later: Self) {
        for (sort, (warning, count)) in later.0 {
            self.0.entry(sort).or_insert((warning, 0)).1 += count;
        }
    }

    pub fn into_warnings(self) -> Vec<Warning> {
        self.0
            .into_values()
            .map(|(warning, count)| if count > 1 { warning.recurring() } else { warning })
            .collect()
    }
}
