//! Tells files that are not text apart, by content: a name can lie.

use super::decode::wide_encoding;
use super::language::Language;

const SAMPLE_BYTES: usize = 8 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Image,
    Font,
    Media,
    Document,
    Executable,
    Bytecode,
    Archive,
    Data,
}

const SIGNATURES: &[(usize, &[u8], Binary)] = &[
    (0, b"\x89PNG", Binary::Image),
    (0, b"\xFF\xD8\xFF", Binary::Image),
    (0, b"GIF8", Binary::Image),
    (8, b"WEBP", Binary::Image),
    (0, b"\0\0\x01\0", Binary::Image),
    (0, b"icns", Binary::Image),
    (0, b"II*\0", Binary::Image),
    (0, b"MM\0*", Binary::Image),
    (0, b"BM", Binary::Image),
    (0, b"wOFF", Binary::Font),
    (0, b"wOF2", Binary::Font),
    (0, b"OTTO", Binary::Font),
    (0, b"ttcf", Binary::Font),
    (0, b"\0\x01\0\0", Binary::Font),
    (0, b"RIFF", Binary::Media),
    (0, b"ID3", Binary::Media),
    (0, b"OggS", Binary::Media),
    (0, b"fLaC", Binary::Media),
    (0, b"\x1A\x45\xDF\xA3", Binary::Media),
    (4, b"ftyp", Binary::Media),
    (0, b"%PDF-", Binary::Document),
    (0, b"\x7FELF", Binary::Executable),
    (0, b"MZ", Binary::Executable),
    (0, b"\xCF\xFA\xED\xFE", Binary::Executable),
    (0, b"\xCE\xFA\xED\xFE", Binary::Executable),
    (0, b"\xCA\xFE\xBA\xBE", Binary::Executable),
    (0, b"\0asm", Binary::Executable),
    (0, b"FasdUAS", Binary::Bytecode),
    (0, b"\x1BLua", Binary::Bytecode),
    (0, b"PK\x03\x04", Binary::Archive),
    (0, b"\x1F\x8B", Binary::Archive),
    (0, b"BZh", Binary::Archive),
    (0, b"\xFD7zXZ", Binary::Archive),
    (0, b"7z\xBC\xAF", Binary::Archive),
    (0, b"Rar!", Binary::Archive),
    (0, b"\x28\xB5\x2F\xFD", Binary::Archive),
    (0, b"xar!", Binary::Archive),
    (0, b"MSCF", Binary::Archive),
    (0, b"!<arch>", Binary::Archive),
    (0, b"\xD0\xCF\x11\xE0", Binary::Archive),
    (257, b"ustar", Binary::Archive),
];

impl Binary {
    /// Nothing for text. A script or Markdown file counts as text whatever bytes pad it,
    /// since interpreters and agents read past them.
    pub fn detect(path: &str, bytes: &[u8]) -> Option<Self> {
        let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
        let extension = path
            .rsplit_once('.')
            .map(|(_, extension)| extension.to_ascii_lowercase());
        let extension = extension.as_deref().unwrap_or_default();
        // Summed in bytes, so that many are counted at once.
        let is_control =
            |&byte: &u8| u8::from((byte < 9) | (14..32).contains(&byte) & (byte != 27));
        let controls: usize = sample
            .chunks(128)
            .map(|chunk| usize::from(chunk.iter().map(is_control).sum::<u8>()))
            .sum();
        let signed = || {
            let found = SIGNATURES
                .iter()
                .find(|(at, mark, _)| sample.get(*at..).is_some_and(|rest| rest.starts_with(mark)));
            found.map(|&(_, _, binary)| binary)
        };
        if controls == 0
            && !matches!(extension, "pdf" | "pyc")
            && std::str::from_utf8(&sample[..sample.len().min(4)]).is_ok()
        {
            return None;
        }
        if wide_encoding(bytes).is_some() || sample.starts_with(b"#!") {
            return None;
        }
        let signed = signed();
        if signed.is_some_and(Self::can_run) {
            return signed;
        }
        if Language::named(extension)
            .is_some_and(|language| language.is_script() || language == Language::Markdown)
        {
            return None;
        }
        signed.or(match extension {
            "pyc" | "pyo" | "jsc" | "pkl" | "pickle" => Some(Self::Bytecode),
            "exe" | "dll" | "so" | "dylib" | "node" | "com" | "scr" | "lnk" => {
                Some(Self::Executable)
            }
            "dmg" | "iso" | "zip" | "asar" | "rpm" => Some(Self::Archive),
            _ if controls * 50 <= sample.len() || controls <= 2 => None,
            _ => Some(Self::Data),
        })
    }

    /// Whether the file is, or may hold, something that runs.
    pub fn can_run(self) -> bool {
        matches!(self, Self::Executable | Self::Bytecode | Self::Archive)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Image => "image",
            Self::Font => "font",
            Self::Media => "audio or video",
            Self::Document => "document",
            Self::Executable => "executable",
            Self::Bytecode => "compiled code",
            Self::Archive => "archive",
            Self::Data => "binary data",
        }
    }
}
