//! Numbers as the print and read system calls have them: Java's conventions in MARS, and C's in SPIM.

use std::fmt::{Debug, LowerExp};
use std::str::FromStr;

use crate::Dialect;

pub fn show_single(value: f32, dialect: Dialect) -> String {
    match dialect {
        Dialect::Mars => show_as_java(value),
        Dialect::Spim => format!("{value:.8}").to_lowercase(),
    }
}

pub fn show_double(value: f64, dialect: Dialect) -> String {
    match dialect {
        Dialect::Mars => show_as_java(value),
        Dialect::Spim => significant(value, 18),
    }
}

/// The shortest digits that read back as `value`; with an exponent outside 0.001 to ten million.
pub fn show_as_java<F: Copy + Debug + LowerExp + Into<f64>>(value: F) -> String {
    let size = value.into().abs();
    if size == 0.0 || (1e-3..1e7).contains(&size) {
        return format!("{value:?}");
    }
    // There is always a digit after the point.
    let text = format!("{value:e}");
    (if text.contains('.') { text } else { format!("{value:.1e}") })
        .replace('e', "E")
        .replace("inf", "Infinity")
}

/// C's `%g` with a precision of `digits`.
fn significant(value: f64, digits: i32) -> String {
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    let scientific = format!("{value:.*e}", digits as usize - 1);
    match scientific
        .split_once('e')
        .and_then(|(mantissa, exponent)| Some((mantissa, exponent.parse::<i32>().ok()?)))
    {
        None => scientific.to_lowercase(),
        Some((_, exponent)) if (-4..digits).contains(&exponent) => {
            trim(&format!("{value:.*}", (digits - 1 - exponent) as usize))
        }
        Some((mantissa, exponent)) => format!("{}e{exponent:+03}", trim(mantissa)),
    }
}

/// The integer on `line`. MARS wants nothing else there; SPIM takes what it can, and zero for nothing.
pub fn read_integer(line: &str, dialect: Dialect) -> Option<i32> {
    match dialect {
        Dialect::Mars => line.parse().ok(),
        Dialect::Spim => {
            let sign = usize::from(line.starts_with(['+', '-']));
            let digits = line[sign..]
                .bytes()
                .take_while(u8::is_ascii_digit)
                .map(|digit| i64::from(digit - b'0'));
            let size =
                digits.fold(0i64, |value, digit| value.saturating_mul(10).saturating_add(digit));
            Some(if line.starts_with('-') { -size } else { size } as i32)
        }
    }
}

/// The real number on `line`, by the same rules.
pub fn read_real<F: FromStr + Default>(line: &str, dialect: Dialect) -> Option<F> {
    const LONGEST: usize = 400;
    match dialect {
        Dialect::Mars => {
            line.parse().ok().or_else(|| line.strip_suffix(['f', 'F', 'd', 'D'])?.parse().ok())
        }
        Dialect::Spim => {
            let mut prefixes =
                (1..=line.len().min(LONGEST)).rev().filter_map(|length| line.get(..length));
            Some(prefixes.find_map(|prefix| prefix.parse().ok()).unwrap_or_default())
        }
    }
}
