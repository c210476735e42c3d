//! A random prime field, and random elements of it.

/// Primes are drawn from 2^61 to 2^62.
pub const PRIME_BITS: u32 = 61;

/// SplitMix64. It is spelled out here so that no upgrade of a crate changes a published prime.
pub struct Random(u64);

impl Random {
    /// One of many unrelated sequences for a seed.
    pub fn new(seed: u64, stream: u64) -> Random {
        Random(Random(Random(seed).next() ^ stream).next())
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform among the acceptable numbers below 2^62.
    fn draw(&mut self, acceptable: impl Fn(u64) -> bool) -> u64 {
        loop {
            let candidate = self.next() >> (63 - PRIME_BITS);
            if acceptable(candidate) {
                return candidate;
            }
        }
    }
}

/// Arithmetic modulo an odd number below 2^62. A residue x is held as x·2^64, fully reduced
/// (Montgomery's form).
#[derive(Clone, Copy)]
pub struct Field {
    pub prime: u64,
    /// 1/prime modulo 2^64.
    reciprocal: u64,
}

impl Field {
    fn new(prime: u64) -> Field {
        // Each step of Newton's iteration doubles the correct bits.
        let refine = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        Field { prime, reciprocal: (0..6).fold(1, refine) }
    }

    pub fn random(random: &mut Random) -> Field {
        Field::new(random.draw(|n| n >> PRIME_BITS == 1 && is_prime(n)))
    }

    pub fn random_element(self, random: &mut Random) -> u64 {
        random.draw(|n| n < self.prime)
    }

    pub fn element(self, n: u64) -> u64 {
        self.reduce(u128::from(n) << 64)
    }

    /// The value of a sum of integer multiples of elements.
    pub fn reduce(self, sum: u128) -> u64 {
        (sum % u128::from(self.prime)) as u64
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub fn subtract(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline]
    pub fn multiply(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let quotient = b.wrapping_mul(a.wrapping_mul(self.reciprocal));
        let multiple = u128::from(quotient) * u128::from(self.prime);
        self.subtract((product >> 64) as u64, (multiple >> 64) as u64)
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS).rev().fold(self.element(1), |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.multiply(square, base) } else { square }
        })
    }

    pub fn inverse(self, a: u64) -> u64 {
        self.power(a, self.prime - 2)
    }
}

/// The Miller–Rabin test, which with these bases is never wrong for a 64-bit number.
fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let field = Field::new(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let start = field.power(field.element(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(field.multiply(x, x)));
        start == field.element(1) || squares.take(twos as usize).any(|x| x == field.element(n - 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_primes_from_strong_pseudoprimes() {
        for n in 0..3000 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
        assert!(is_prime((1 << 61) - 1));
        // It passes the test to every prime base up to 31.
        assert!(!is_prime(149_491 * 747_451 * 34_233_211));
    }

    #[test]
    fn agrees_with_wide_integers() {
        for seed in 0..20 {
            let mut random = Random::new(seed, 0);
            let field = Field::random(&mut random);
            let p = field.prime;
            assert_eq!(p.ilog2(), PRIME_BITS);
            let drawn = [(); 2].map(|()| field.random_element(&mut random));
            for [a, b] in [drawn, [p - 1, p - 1], [1, p - 1], [1, 0]] {
                let (x, y) = (field.element(a), field.element(b));
                let product = (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
                assert_eq!(field.multiply(x, y), field.element(product));
                assert_eq!(field.add(x, y), field.element((a + b) % p));
                assert_eq!(field.subtract(x, y), field.element((a + p - b) % p));
                assert_eq!(field.multiply(x, field.inverse(x)), field.element(1));
            }
        }
    }
}
