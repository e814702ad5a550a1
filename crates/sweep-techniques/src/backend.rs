//! Run-time choice of vector instructions. No other module knows which processor it runs on.

/// A set of vector instructions that this processor has.
///
/// Kernels are plain, branch-free loops. [`run`](Self::run) has the compiler vectorise each once for every set, so all
/// back ends share one source and give one answer. The sets are the target's own and, on x86, AVX2.
#[derive(Clone, Copy, Debug)]
pub struct Backend(Option<avx2::Avx2>);

impl Backend {
    /// The instructions that every processor of the target has.
    pub const PORTABLE: Self = Self(None);

    /// The widest set available. Without the `std` feature nothing is detected.
    pub fn best() -> Self {
        Self(avx2::Avx2::detect())
    }

    /// Every set available, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        core::iter::once(Self::PORTABLE).chain(Some(Self::best()).filter(|best| best.0.is_some()))
    }

    /// Runs `kernel` with these instructions. They reach only code that is inlined into it, so mark the closure and
    /// whatever it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self.0 {
            Some(avx2) => avx2.run(kernel),
            None => kernel(),
        }
    }
}

#[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
mod avx2 {
    use std::arch::is_x86_feature_detected as has;

    /// Proof that the processor has AVX2, and the bit instructions that came with it.
    #[derive(Clone, Copy, Debug)]
    pub(super) struct Avx2(());

    impl Avx2 {
        pub(super) fn detect() -> Option<Self> {
            (has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt")).then_some(Self(()))
        }

        #[inline(always)]
        #[expect(unsafe_code, reason = "the language has no safe way to use a feature that was detected")]
        pub(super) fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            // SAFETY: `self` comes only from `detect`, which has found each of these features.
            unsafe { with_avx2(kernel) }
        }
    }
}

#[cfg(not(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64"))))]
mod avx2 {
    /// It has no value here, so no kernel is compiled twice.
    #[derive(Clone, Copy, Debug)]
    pub(super) enum Avx2 {}

    impl Avx2 {
        pub(super) fn detect() -> Option<Self> {
            None
        }

        pub(super) fn run<R>(self, _kernel: impl FnOnce() -> R) -> R {
            match self {}
        }
    }
}

/// The top bit of each byte, lowest byte first. Compilers do not find the one instruction that does this.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
#[expect(unsafe_code, reason = "the language has no safe load of a vector")]
pub(crate) fn top_bits(bytes: [u8; 32]) -> u32 {
    use core::arch::x86_64::{__m128i, _mm_movemask_epi8};
    // SAFETY: the target has SSE2, and any 16 bytes are a vector.
    unsafe {
        let [low, high] = core::mem::transmute::<[u8; 32], [__m128i; 2]>(bytes);
        (_mm_movemask_epi8(low) | _mm_movemask_epi8(high) << 16).cast_unsigned()
    }
}

/// The top bit of each byte, lowest byte first.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
pub(crate) fn top_bits(bytes: [u8; 32]) -> u32 {
    (0..bytes.len()).fold(0, |bits, at| bits | u32::from(bytes[at] >> 7) << at)
}
