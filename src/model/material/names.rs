//! The many ways of writing one material's name.

/// Standards and words that people put before a name, and words and states of delivery after it.
const BEFORE: [&str; 23] = [
    "aisi",
    "sae",
    "astm",
    "uns",
    "jis",
    "din",
    "bs",
    "en",
    "aw",
    "ac",
    "aa",
    "werkstoffnummer",
    "werkstoff",
    "wnr",
    "aluminium",
    "aluminum",
    "al",
    "ss",
    "stainless",
    "steel",
    "type",
    "alloy",
    "cda",
];
const AFTER: [&str; 10] =
    ["steel", "stainless", "ss", "tool", "aluminium", "aluminum", "+n", "+ar", "+a", "+m"];

/// Without letter case, spaces and marks.
pub fn key(name: &str) -> String {
    name.to_lowercase().chars().filter(|&c| c.is_alphanumeric() || c == '+').collect()
}

/// The key of `name`, and then what is left of it without each word around it.
pub fn readings(name: &str) -> Vec<String> {
    let mut readings = vec![key(name)];
    let mut next = 0;
    while let Some(reading) = readings.get(next).cloned().filter(|_| next < 50) {
        let shorter = BEFORE
            .iter()
            .filter_map(|word| reading.strip_prefix(word))
            .chain(AFTER.iter().filter_map(|word| reading.strip_suffix(word)));
        readings.extend(shorter.filter(|rest| rest.len() > 1).map(String::from));
        next += 1;
    }
    // Sandvik's codes, unlike other makers', are like no other name.
    if name.matches('.').count() == 3 {
        readings
            .push(format!("sandvik{}", readings[0].replace("sandvik", "").replace("coromant", "")));
    }
    readings
}
