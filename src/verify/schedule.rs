//! Which contents a shard solves and checks, and in what order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::contents::{ContentId, Contents};
use super::estimate::{Job, Model};
use super::request::{Refusal, Request};

pub fn require_valid_shard(request: &Request) -> Result<(), Refusal> {
    let (shard, shards) = request.shard;
    if (1..=shards).contains(&shard) {
        return Ok(());
    }
    Err(Refusal {
        message: format!("there is no shard {shard} of {shards}"),
        hint: "`--shard K/N` needs K from 1 to N".into(),
    })
}

/// The jobs in rounds of two weights, the longest first. A constant has weight 2 or more, so the
/// jobs of one round need nothing from each other.
pub fn rounds(request: &Request, contents: &Contents) -> Vec<Vec<Job>> {
    let model = Model::new(request);
    let cost = |id: ContentId, check, keep| model.cost(&contents[id], check, keep);
    let mut mine = vec![false; contents.ids().len()];
    let mut packed: Vec<_> = contents
        .ids()
        .filter(|&id| contents.is_packed(id) && contents[id].weight >= 3)
        .map(|id| (id, cost(id, true, false).seconds))
        .collect();
    packed.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (shard, shards) = request.shard;
    let mut loads: BinaryHeap<_> =
        (1..=shards.min(packed.len())).map(|k| Reverse((0, k))).collect();
    for (id, seconds) in packed {
        let mut least = loads.peek_mut().expect("there is a shard");
        let Reverse((nanoseconds, lightest)) = &mut *least;
        *nanoseconds = u64::saturating_add(*nanoseconds, (seconds * 1e9) as u64);
        mine[id] = *lightest == shard;
    }

    let mut needed = vec![false; mine.len()];
    let mut below_mine = vec![false; mine.len()];
    for id in contents.ids().rev() {
        for branch in contents[id].branches() {
            needed[branch.rest] |= below_mine[id];
            below_mine[branch.rest] |= mine[id] || below_mine[id];
        }
    }

    let mut rounds: Vec<Vec<Job>> = Vec::new();
    rounds.resize_with(request.weight.div_ceil(2), Vec::new);
    for content in contents.ids().filter(|&id| contents[id].weight >= 2) {
        let (check, keep) = (mine[content], needed[content]);
        if check || keep {
            let job = Job { content, check, keep, cost: cost(content, check, keep) };
            rounds[(request.weight - contents[content].weight) / 2].push(job);
        }
    }
    rounds.reverse();
    for round in &mut rounds {
        round.sort_by(|a, b| b.cost.seconds.total_cmp(&a.cost.seconds));
    }
    rounds
}
