//! Which character set a file is in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::context;
use super::error::{Error, Result};

/// The code page that a user means by `label`.
pub fn named(label: &str) -> Result<&'static Encoding> {
    let page = label.to_lowercase().replace("cp", "");
    let labels = match page.as_str() {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        page => format!("windows-{page}"),
    };
    let encoding = [label, &labels]
        .into_iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    encoding.filter(|encoding| encoding.is_ascii_compatible()).ok_or_else(|| {
        Error::input(format!("`{label}` is no code page that can be read")).cure("name one such as windows-1250, windows-1251, gbk or shift_jis; Unicode is recognised without")
    })
}

/// Recognises UTF-16 by its byte-order mark, or by the zero bytes of Latin text.
pub fn utf_16(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let pairs = start[..start.len().min(2048)].as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0).count() > pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| mostly_zero(side))
        .map(|(_, encoding)| encoding)
}

pub fn of(bytes: &[u8]) -> &'static Encoding {
    utf_16(bytes)
        .unwrap_or_else(|| if str::from_utf8(bytes).is_ok() { UTF_8 } else { code_page(bytes) })
}

/// Of text that is not Unicode. A guess from a few bytes is poor, so what reads well as Western is Western.
pub fn code_page(bytes: &[u8]) -> &'static Encoding {
    if let Some(named) = context::setting(|call| call.code_page) {
        return named;
    }
    let words: Vec<&[u8]> = bytes
        .split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
        .filter(|word| !word.is_ascii())
        .take(2000)
        .collect();
    let is_foreign = |word: &&[u8]| {
        let text: Vec<char> = WINDOWS_1252.decode_without_bom_handling(word).0.chars().collect();
        let is_odd = |c: &char| {
            !c.is_alphabetic() && !"°²³·×–—’‘“”„«»±\u{a0}€§".contains(*c) || "ðþýÐÞÝ".contains(*c)
        };
        let has_run = text.array_windows().any(|run: &[char; 3]| run.iter().all(|c| !c.is_ascii()));
        let has_mark_inside = text
            .array_windows()
            .any(|[a, mark, b]| a.is_alphabetic() && b.is_alphabetic() && "³¹ìø".contains(*mark));
        has_run || has_mark_inside || text.iter().any(is_odd)
    };
    if !words.iter().any(is_foreign) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(2000)
    {
        detector.feed(line, false);
    }
    detector.feed(b"\n", true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Says which code page was assumed, if one was.
pub fn note(encoding: &'static Encoding) -> Option<String> {
    (![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding)
        && context::setting(|call| call.code_page.is_none()))
    .then(|| {
        format!(
            "The text is not Unicode, and is taken as {}; `--encoding` names another code page.",
            encoding.name()
        )
    })
}
