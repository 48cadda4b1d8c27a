//! Turns a file's bytes into text, in the encodings that editors and spreadsheets save.

/// What Windows-1252 has at 0x80 to 0x9f; everywhere else it agrees with Unicode.
const WINDOWS_EXTRAS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line ends in `\n`.
/// `None` if the bytes are not text.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let zeros_at = |parity: usize| bytes.iter().take(2000).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly_zero = |parity: usize| 4 * zeros_at(parity) > bytes.len().min(2000);
    let text = if bytes.starts_with(&[0xff, 0xfe]) || mostly_zero(1) {
        utf16(bytes, u16::from_le_bytes)?
    } else if bytes.starts_with(&[0xfe, 0xff]) || mostly_zero(0) {
        utf16(bytes, u16::from_be_bytes)?
    } else {
        narrow_text(bytes)
    };
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Text in lower case and without accents, for comparing what people type with what is written.
pub fn searchable(text: &str) -> String {
    let plain = |letter: char| {
        "áéíóúüñàèìòùâêôãõçäö"
            .chars()
            .zip("aeiouunaeiouaeoaocao".chars())
            .find(|&(accented, _)| accented == letter)
            .map_or(letter, |(_, plain)| plain)
    };
    text.chars().flat_map(char::to_lowercase).map(plain).collect()
}

/// UTF-8 with a few stray bytes is still UTF-8, as when a line was pasted in from an older file.
fn narrow_text(bytes: &[u8]) -> String {
    let wide_letters: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if strays > wide_letters {
        return bytes.iter().copied().map(windows_1252).collect();
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().copied().map(windows_1252)))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

fn windows_1252(byte: u8) -> char {
    let extra = byte.checked_sub(0x80).and_then(|offset| WINDOWS_EXTRAS.chars().nth(offset.into()));
    extra.unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let text = "# año – día\r\nS’ = 1\r\n";
        let units = || text.encode_utf16();
        let encodings: [Vec<u8>; 6] = [
            text.into(),
            format!("\u{feff}{text}").into(),
            [0xfeff].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
            [0xfeff].into_iter().chain(units()).flat_map(u16::to_be_bytes).collect(),
            units().flat_map(u16::to_le_bytes).collect(),
            b"# a\xf1o \x96 d\xeda\r\nS\x92 = 1\r\n".into(),
        ];
        for bytes in encodings {
            assert_eq!(decode(&bytes).as_deref(), Some("# año – día\nS’ = 1\n"));
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest() {
        assert_eq!(decode(&["β = 1 # γ, a".as_bytes(), b"\xf1o"].concat()).as_deref(), Some("β = 1 # γ, año"));
    }

    #[test]
    fn a_binary_file_is_not_text() {
        assert_eq!(decode(b"%PDF-1.7 stream \x00\x9c\x01 endstream"), None);
    }
}
