//! Run-time choice of vector instructions. No other module knows which processor it runs on.

use pulp::Arch;

/// A set of vector instructions that this processor has.
///
/// Kernels are plain, branch-free loops. [`run`](Self::run) has the compiler vectorise each once for every set, so all
/// back ends share one source and give one answer. The sets are the target's own and, on x86, AVX2.
#[derive(Clone, Copy, Debug)]
pub struct Backend(Arch);

/// The top bit of each byte, lowest byte first. Compilers do not find the one instruction that does this.
#[inline(always)]
pub(crate) fn top_bits(bytes: [u8; 32]) -> u32 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(sse2) = pulp::core_arch::x86::Sse2::try_new() {
        let [low, high] = pulp::cast(bytes);
        return (sse2._mm_movemask_epi8(low) | sse2._mm_movemask_epi8(high) << 16).cast_unsigned();
    }
    (0..bytes.len()).fold(0, |bits, at| bits | u32::from(bytes[at] >> 7) << at)
}

impl Backend {
    /// The instructions that every processor of the target has.
    pub const PORTABLE: Self = Self(Arch::Scalar);

    /// The widest set available. Without the `std` feature nothing is detected.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// Every set available, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
        let detected = pulp::x86::V3::try_new().map(Arch::V3);
        #[cfg(not(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64"))))]
        let detected: Option<Arch> = None;
        core::iter::once(Self::PORTABLE).chain(detected.map(Self))
    }

    /// Runs `kernel` with these instructions. They reach only code that is inlined into it, so mark the closure and
    /// whatever it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.dispatch(kernel)
    }
}
