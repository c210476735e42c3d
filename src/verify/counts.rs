//! How many constants and generators there are.

use super::request::{Counts, Refusal, Request};

/// The counts of each weight, with no relation covered yet.
pub fn by_weight(request: &Request) -> Result<Vec<Counts>, Refusal> {
    let (rank, top) = (request.counted_rank() as u128, request.weight);
    if rank == 0 {
        return Ok(Vec::new());
    }
    // Every count, and every sum of them over the weights, is below rank^top · top³.
    let ceiling = u32::try_from(top).ok().and_then(|top| rank.checked_pow(top));
    if ceiling.and_then(|words| words.checked_mul((top as u128).pow(3))).is_none() {
        return Err(Refusal {
            message: format!("rank {rank} has too many relations up to weight {top} to count"),
            hint: "`--rank any` covers every rank".into(),
        });
    }
    let mut lyndon = vec![0, rank];
    let counts = (2..=top).map(|weight| {
        let words = rank.pow(weight as u32);
        // Each word is a power of a rotation of exactly one Lyndon word.
        let periods = (1..weight).filter(|&period| weight.is_multiple_of(period));
        let periodic: u128 = periods.map(|period| period as u128 * lyndon[period]).sum();
        lyndon.push((words - periodic) / weight as u128);
        let squares = if weight.is_multiple_of(2) { rank.pow(weight as u32 / 2) } else { 0 };
        let constants = ((weight as u128 - 1) * words + squares) / 2;
        Counts { weight, constants, generators: words - lyndon[weight], relations: 0 }
    });
    Ok(counts.collect())
}

/// The ways to choose `letters` letters among `rank`.
pub fn alphabets(rank: usize, letters: usize) -> u128 {
    (0..letters).fold(1, |ways, chosen| ways * (rank - chosen) as u128 / (chosen + 1) as u128)
}
