//! Fingerprints and seeds. Submissions hold them, so they must be the same in every release and on every machine.

use serde_json::Value;

/// 64-bit FNV-1a.
#[derive(Clone, Copy)]
pub struct Digest(u64);

impl Digest {
    pub fn of(value: &Value) -> Self {
        Self(0xcbf2_9ce4_8422_2325).with_value(value)
    }

    pub fn with(self, bytes: &[u8]) -> Self {
        let length = (bytes.len() as u64).to_le_bytes();
        Self(
            length.iter().chain(bytes).fold(self.0, |sum, &byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)),
        )
    }

    /// Neither the order of fields nor the way that numbers are printed counts.
    fn with_value(self, value: &Value) -> Self {
        match value {
            Value::Null => self.with(b"null"),
            Value::Bool(flag) => self.with(&[u8::from(*flag)]),
            Value::Number(number) => self.with(&(number.as_f64().unwrap_or_default() + 0.0).to_le_bytes()),
            Value::String(text) => self.with(text.as_bytes()),
            Value::Array(items) => items.iter().fold(self.with(b"["), Self::with_value).with(b"]"),
            Value::Object(fields) => {
                let fields: std::collections::BTreeMap<_, _> = fields.iter().collect();
                let add =
                    |digest: Self, (name, value): (&String, &Value)| digest.with(name.as_bytes()).with_value(value);
                fields.into_iter().fold(self.with(b"{"), add).with(b"}")
            }
        }
    }

    pub fn name(self) -> String {
        format!("{:016x}", self.0)
    }

    /// From 0 to 1. FNV's high bits hardly follow its last bytes, so they are mixed as in SplitMix64.
    pub fn fraction(self) -> f64 {
        let mix = |bits: u64, (shift, factor): (u32, u64)| (bits ^ (bits >> shift)).wrapping_mul(factor);
        let bits = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)].into_iter().fold(self.0, mix);
        (bits >> 11) as f64 / (1_u64 << 53) as f64
    }
}
