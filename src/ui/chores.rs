//! Hands the chores of long work to the workers, and has the sheet written again as their results come in.

use std::sync::Arc;

use leptos::prelude::*;

use super::{
    browser,
    query::{Asked, ask, ask_once, set_if_changed},
    widgets::{button, live},
    workers::{self, Program, Slot},
};
use crate::report::{Errand, Harvest, Sheet, Study};

/// New work waits this long, since a slider that is being dragged will outdate it.
const LULL_MS: u64 = 60;
const REDRAW_MS: u64 = 200;

#[derive(Default)]
struct Ledger {
    harvest: Harvest,
    /// Each slot, with the chore that it has in hand.
    hands: Vec<(Slot, Option<usize>)>,
    awaits_redraw: bool,
}

#[derive(Clone, Copy)]
pub struct Labour {
    study: Memo<Option<Study>>,
    ledger: StoredValue<Ledger>,
    /// Chores done, and chores in all.
    progress: RwSignal<[usize; 2]>,
    is_stopped: RwSignal<bool>,
    waits: Signal<bool>,
    redraws: RwSignal<u32>,
}

impl Labour {
    /// Keeps `study` answered. Its chores are held back while `waits`.
    pub fn start(study: Memo<Option<Study>>, waits: Signal<bool>) -> (Self, Asked<Arc<Sheet>>) {
        let hands = (0..workers::lanes()).map(|_| (Slot::new(Program::Analyst), None)).collect();
        let labour = Self {
            study,
            ledger: StoredValue::new(Ledger { hands, ..Ledger::default() }),
            progress: RwSignal::default(),
            is_stopped: RwSignal::new(false),
            waits,
            redraws: RwSignal::new(0),
        };
        let asked = ask(move || {
            labour.redraws.track();
            Some(Study { errand: Errand::Write(labour.ledger.read_value().harvest.clone()), ..study.get()? })
        });
        Effect::new(move || {
            let fresh = asked
                .answer
                .get()
                .filter(|_| asked.error.read().is_none())
                .map(|answered| answered.value.harvest.clone())
                .unwrap_or_default();
            if fresh.key != labour.ledger.read_value().harvest.key {
                labour.drop_chores();
                labour.ledger.write_value().harvest = fresh;
                set_if_changed(labour.is_stopped, false);
                labour.count();
            }
            let (key, _) = (labour.ledger.read_value().harvest.key, waits.get());
            browser::after(LULL_MS, move || labour.hand_out(key));
        });
        on_cleanup(move || labour.drop_chores());
        (labour, asked)
    }

    pub fn is_working(self) -> bool {
        let [done, all] = self.progress.get();
        done < all && !self.is_stopped.get()
    }

    fn count(self) {
        let yields = &self.ledger.read_value().harvest.yields;
        set_if_changed(self.progress, [yields.iter().flatten().count(), yields.len()]);
    }

    fn drop_chores(self) {
        self.ledger.try_update_value(|ledger| {
            for (slot, chore) in &mut ledger.hands {
                slot.cancel();
                *chore = None;
            }
        });
    }

    fn hand_out(self, key: u64) {
        let is_current = self.ledger.try_with_value(|ledger| ledger.harvest.key == key) == Some(true);
        if !is_current || self.is_stopped.get_untracked() || self.waits.get_untracked() {
            return;
        }
        let next = |ledger: &mut Ledger| {
            let is_open = |index: &usize| {
                ledger.harvest.yields[*index].is_none() && ledger.hands.iter().all(|hand| hand.1 != Some(*index))
            };
            let index = (0..ledger.harvest.yields.len()).find(is_open)?;
            let hand = ledger.hands.iter_mut().find(|hand| hand.1.is_none())?;
            hand.1 = Some(index);
            Some((hand.0, index))
        };
        while let Some(study) = self.study.get_untracked()
            && let Some((slot, index)) = self.ledger.try_update_value(next).flatten()
        {
            let errand = Errand::Chore(index, self.ledger.read_value().harvest.basis.clone());
            ask_once(slot, Study { errand, ..study }, move |reply| self.take(key, index, reply.ok()));
        }
    }

    fn take(self, key: u64, index: usize, sheet: Option<Arc<Sheet>>) {
        // The values may have moved on before the chore was sent. Their own sheet is then on its way.
        let is_ours = sheet.as_ref().is_none_or(|sheet| sheet.harvest.key == key);
        let kept = self.ledger.try_update_value(|ledger| {
            ledger.hands.iter_mut().find(|hand| hand.1 == Some(index))?.1 = None;
            let found = sheet.and_then(|sheet| sheet.harvest.yields.get(index).cloned()?);
            *ledger.harvest.yields.get_mut(index).filter(|_| is_ours)? = Some(found.unwrap_or_default());
            Some((
                ledger.harvest.yields.iter().all(Option::is_some),
                std::mem::replace(&mut ledger.awaits_redraw, true),
            ))
        });
        let Some((is_finished, was_awaited)) = kept.flatten() else { return };
        if is_finished {
            self.redraw();
        } else if !was_awaited {
            browser::after(REDRAW_MS, move || self.redraw());
        }
        self.count();
        self.hand_out(key);
    }

    fn redraw(self) {
        if self.ledger.try_update_value(|ledger| std::mem::take(&mut ledger.awaits_redraw)) == Some(true) {
            self.redraws.update(|count| *count += 1);
        }
    }

    /// A bar, and a button that stops the work and keeps what it has found.
    pub fn progress(self) -> AnyView {
        let is_unfinished = Memo::new(move |_| self.progress.with(|[done, all]| done < all));
        let toggle = move || {
            self.is_stopped.update(|is_stopped| *is_stopped = !*is_stopped);
            self.drop_chores();
            let key = self.ledger.read_value().harvest.key;
            self.hand_out(key);
        };
        let label = move || if self.is_stopped.get() { say!("work-resume") } else { say!("work-stop") };
        view! {
            <div class="progress" class:finished=move || !is_unfinished.get() data-working=move || self.is_working().then_some("")>
                <progress aria-label=say!("work-progress") value=move || self.progress.get()[0] max=move || self.progress.get()[1].max(1)></progress>
                {live(move || button(label()).class("chip").on_click(toggle))}
            </div>
        }
        .into_any()
    }
}
