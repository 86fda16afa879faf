//! Finds the name that a misspelt one was meant to be.

/// Nobody types a longer name, and comparing two takes time that grows with their product.
const MAX_LENGTH: usize = 100;

/// The first of the candidates nearest to `name`, if within one edit for every three letters.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_LENGTH {
        return None;
    }
    let limit = name.len() / 3;
    let name_lower = name.to_lowercase();
    known
        .into_iter()
        .filter(|&other| other != name && other.len().abs_diff(name.len()) <= limit)
        .map(|other| (strsim::osa_distance(&name_lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= limit)
        .min()
        .map(|(_, other)| other)
}
