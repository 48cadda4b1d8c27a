//! Long work, cut into chores that any worker can do. The page hands them out, keeps what they yield, and sends that
//! back with each request, so a worker holds nothing and can be ended at any time.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::engine::encode;

/// What has been done of one piece of work.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Harvest {
    /// Tells this work from any other.
    pub key: u64,
    /// What each chore yielded. One that failed yielded nothing.
    pub yields: Vec<Option<Vec<u8>>>,
    pub basis: Basis,
}

/// The conclusion of earlier work that this work builds on, with the key of that.
pub type Basis = Option<(u64, Vec<u8>)>;

/// What a request is to do about long work.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Errand {
    /// Write the sheet from what there is. Without anything, the first chore is done at once.
    Write(Harvest),
    Chore(usize, Basis),
}

impl Default for Errand {
    fn default() -> Self {
        Self::Write(Harvest::default())
    }
}

pub(super) struct Gathered<T> {
    pub parts: Vec<Option<T>>,
    pub has_failures: bool,
    pub is_complete: bool,
}

pub(super) struct Chores<'a> {
    pub errand: &'a Errand,
    /// What this request has added, to go back with its sheet.
    pub fresh: &'a mut Harvest,
}

fn key_of(identity: &impl Serialize) -> u64 {
    let mut hasher = DefaultHasher::new();
    encode(identity).hash(&mut hasher);
    hasher.finish()
}

impl Chores<'_> {
    /// Keeps the result of finished work for whatever is gathered next.
    pub fn conclude(&mut self, identity: &impl Serialize, result: &impl Serialize) {
        self.fresh.basis = Some((key_of(identity), encode(result)));
    }

    /// What was kept so, if it is of this work.
    pub fn concluded<T: DeserializeOwned>(&mut self, identity: &impl Serialize) -> Option<T> {
        let (Errand::Write(Harvest { basis, .. }) | Errand::Chore(_, basis)) = self.errand;
        self.fresh.basis = basis.clone().filter(|(key, _)| *key == key_of(identity));
        postcard::from_bytes(&self.fresh.basis.as_ref()?.1).ok()
    }

    /// The results so far of the work that `identity` describes, or `None` if this request is only for a chore.
    pub fn gather<T: Serialize + DeserializeOwned>(
        &mut self,
        identity: &impl Serialize,
        count: usize,
        perform: &dyn Fn(usize) -> T,
    ) -> Option<Gathered<T>> {
        (self.fresh.key, self.fresh.yields) = (key_of(identity), vec![None; count]);
        let known = match self.errand {
            Errand::Write(known) if known.key == self.fresh.key => &known.yields,
            Errand::Write(_) => {
                *self.fresh.yields.first_mut()? = Some(encode(&perform(0)));
                &self.fresh.yields
            }
            Errand::Chore(index, _) => {
                if let Some(slot) = self.fresh.yields.get_mut(*index) {
                    *slot = Some(encode(&perform(*index)));
                }
                return None;
            }
        };
        let parts: Vec<Option<T>> = known.iter().map(|bytes| postcard::from_bytes(bytes.as_ref()?).ok()).collect();
        let has_failures = parts.iter().zip(known).any(|(part, bytes)| part.is_none() && bytes.is_some());
        Some(Gathered { parts, has_failures, is_complete: known.iter().all(Option::is_some) })
    }
}

/// Every number below `count`, in an order that covers the whole range coarsely first.
pub(super) fn coarse_first(count: usize) -> Vec<usize> {
    let bits = count.next_power_of_two().trailing_zeros().max(1);
    (0..count.next_power_of_two())
        .map(|index| index.reverse_bits() >> (usize::BITS - bits))
        .filter(|&index| index < count)
        .collect()
}
