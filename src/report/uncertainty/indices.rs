//! Sensitivity over the whole of the ranges.

use super::{figures::Bars, ranges::identity};
use crate::{
    analysis::uncertainty::{Batch, Goal, Index, Indices, Sampler},
    message,
    report::{Block, Cell, Section, Writer, chores::Chores},
    scenario::options::SAMPLES,
    sort::Sorted,
    text::{Count, Message, rounded_number},
};

impl Writer<'_> {
    /// All of the work, in this thread.
    pub fn indices(&self, sampler: &Sampler<'_>, goal: &Goal) -> Indices {
        let rows = sampler.rows(goal, self.count(SAMPLES));
        let batches: Vec<Batch> = (0..Sampler::BATCHES).map(|chore| sampler.batch(goal, rows, chore)).collect();
        sampler.indices(rows, &batches.iter().collect::<Vec<_>>())
    }

    pub fn index_doubts(&self, Indices { rows, failed, .. }: &Indices) -> Option<Message> {
        let first = failed.first.clone()?;
        Some(message!("indices-failed", count = Count(failed.count), rows = Count(*rows), first = first))
    }

    fn index_cell(&self, Index { value, interval }: Index) -> Cell {
        let [value, low, high] = [value, interval[0], interval[1]]
            .map(|number| rounded_number((1e3 * number).round() / 1e3 + 0.0, 4, self.language));
        Cell::Number(format!("{value} ({})", self.say(message!("interval", low = low, high = high))))
    }

    pub fn index_blocks(&self, sampler: &Sampler<'_>, goal: &Goal, indices: &Indices, is_complete: bool) -> Vec<Block> {
        let (Indices { prcc, sobol, rows, .. }, name) =
            (indices, Writer { case: &sampler.case, ..*self }.goal_name(goal));
        let mut order: Vec<usize> = (0..sobol.len()).collect();
        order.order_by(|&a, &b| sobol[b][1].value.total_cmp(&sobol[a][1].value));
        let symbol = |place: usize| self.input_symbol(sampler.uncertain[place].input);
        let lead = match order.first() {
            _ if !is_complete => message!("indices-so-far", count = Count(*rows)),
            None => message!("indices-none", name = &name),
            Some(&top) => {
                let [alone, total] =
                    sobol[top].map(|index| self.percent((1e2 * index.value.clamp(0.0, 1.0)).round() / 1e2));
                let is_tied = order.get(1).is_some_and(|&next| sobol[next][1].interval[1] >= sobol[top][1].interval[0]);
                let rival = order.get(1).filter(|_| is_tied).map(|&next| symbol(next));
                let tie = if is_tied { "tied" } else { "clear" };
                message!(
                    "indices-lead",
                    name = &name,
                    input = symbol(top),
                    alone = alone,
                    total = total,
                    tie = tie,
                    rival = rival.unwrap_or_default()
                )
            }
        };
        let mut blocks = vec![self.lead(lead), Block::Progress];
        if order.is_empty() {
            return blocks;
        }
        let bars = |of: &dyn Fn(usize) -> Vec<Index>| -> Vec<Bars> {
            let row =
                |&place: &usize| (symbol(place), of(place).iter().map(|one| (one.value, Some(one.interval))).collect());
            order.iter().map(row).collect()
        };
        let kinds = [message!("sobol-first"), message!("sobol-total")];
        blocks.push(Block::Columns(vec![
            vec![self.bar_figure(
                &bars(&|place| sobol[place].to_vec()),
                self.say(message!("sobol-axis", name = &name)),
                &kinds,
            )],
            vec![self.bar_figure(
                &bars(&|place| vec![prcc[place]]),
                self.say(message!("prcc-axis", name = &name)),
                &[],
            )],
        ]));
        let row = |&place: &usize| {
            let cells = [sobol[place][0], sobol[place][1], prcc[place]].map(|index| self.index_cell(index));
            [Cell::Text(symbol(place))].into_iter().chain(cells).collect()
        };
        let head = kinds.into_iter().map(|kind| self.figures_heading(kind)).chain([Cell::Number("PRCC".to_owned())]);
        blocks.push(Block::Table(
            [Cell::Text(String::new())].into_iter().chain(head).collect(),
            order.iter().map(row).collect(),
        ));
        blocks.push(self.hint(message!("indices-hint", rows = Count(*rows), runs = Count(rows * (order.len() + 2)))));
        blocks
    }

    fn gathered_indices(&self, work: &mut Chores<'_>) -> Result<Option<Vec<Block>>, Message> {
        let (sampler, text) = (self.sampler()?, self.goal_text());
        let goal = sampler.case.goal(&text)?;
        let rows = sampler.rows(&goal, self.count(SAMPLES));
        let perform = |chore: usize| sampler.batch(&goal, rows, chore);
        let Some(gathered) = work.gather(&(identity(&sampler, &text), rows, "indices"), Sampler::BATCHES, &perform)
        else {
            return Ok(None);
        };
        let indices = sampler.indices(rows, &gathered.parts.iter().flatten().collect::<Vec<_>>());
        let mut blocks = self.index_blocks(&sampler, &goal, &indices, gathered.is_complete);
        blocks.extend(self.range_remarks(&sampler).into_iter().map(|remark| self.note(remark)));
        let lost = gathered.has_failures.then(|| message!("work-failed"));
        blocks.extend(self.index_doubts(&indices).into_iter().chain(lost).map(|doubt| self.warning(doubt)));
        blocks.push(self.sample_controls(message!("samples"), SAMPLES, rows));
        Ok(Some(blocks))
    }

    pub(super) fn global_sensitivity(&self, work: &mut Chores<'_>) -> Option<Section> {
        let blocks = self.gathered_indices(work).unwrap_or_else(|reason| Some(vec![self.failure(reason)]))?;
        Some(self.section("indices", message!("indices-title"), blocks))
    }
}
