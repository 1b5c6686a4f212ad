//! Tells, from its words alone, an example that cannot give a finding, so that it need not be parsed.
//!
//! Examples add no capabilities. One matters only if it runs something, hides something, or joins the
//! network to something private or lasting.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use crate::facts::shortcuts;
use crate::package::Language;

const RUNS_OR_HIDES: &str = "eval exec spawn system( popen subprocess getoutput startfile shell child_process pickle marshal \
    dill runpy ctypes vm. worker( _compile $` import( __import__ importlib function(\" function(' function(` .constructor \
    \\x \\u \\1 ]( getattr builtins globalthis atob decode hex charcode chr( bytes( reverse ::-1 authorized_keys sudoers";
const SENDS: &str = ":// fetch request http axios got. socket connect curl dns smtp ftp send";
const TOUCHES_DATA: &str = "open read write urlretrieve append copy file cookie storage keyring keytar sqlite dotenv_ environ process.env \
    deno.env bun.env .on( registerhook .pem";
/// One variable by name matters only if it is a well-known service's or a wallet's.
const NAMES_KEY: &str = "aws_ azure_ github_ gh_ gitlab_ npm_ openai_ anthropic_ gemini_ stripe_ slack_ discord_ openclaw_ \
    private_key mnemonic seed_phrase wallet_";

/// These run a download too.
const IMPORTS_URL: [&str; 6] = [
    "from 'http",
    "from \"http",
    "from'http",
    "from\"http",
    "import 'http",
    "import \"http",
];

const GROUPS: [&str; 4] = [RUNS_OR_HIDES, SENDS, TOUCHES_DATA, NAMES_KEY];

struct Words {
    searcher: Option<AhoCorasick>,
    /// The group of each word.
    groups: Vec<usize>,
}

static WORDS: LazyLock<Words> = LazyLock::new(|| {
    let numbered = GROUPS
        .iter()
        .enumerate()
        .flat_map(|(group, words)| words.split(' ').map(move |word| (group, word)));
    let (groups, words): (Vec<_>, Vec<_>) =
        numbered.chain(IMPORTS_URL.map(|words| (0, words))).unzip();
    let searcher = AhoCorasick::builder()
        .ascii_case_insensitive(true)
        .build(words)
        .ok();
    Words { searcher, groups }
});

pub fn sample_may_matter(code: &str, language: Language) -> bool {
    let is_filtered = shortcuts::are_on()
        && matches!(
            language,
            Language::JavaScript | Language::TypeScript | Language::Tsx | Language::Python
        );
    // Python reads some letters outside ASCII as plain ones.
    let is_odd_letter =
        |c: char| c >= '\u{2070}' && !('\u{3000}'..'\u{f900}').contains(&c) && c.is_alphabetic();
    let Some(searcher) = is_filtered.then(|| WORDS.searcher.as_ref()).flatten() else {
        return true;
    };
    let mut found = [false; GROUPS.len()];
    for word in searcher.find_overlapping_iter(code) {
        found[WORDS.groups[word.pattern().as_usize()]] |=
            !is_harmless(&code[word.range()], &code[word.end()..]);
    }
    let [runs_or_hides, sends, touches_data, names_key] = found;
    runs_or_hides
        || sends && (touches_data || names_key)
        || !code.is_ascii() && code.contains(is_odd_letter)
}

/// Whether a word is only the start of a longer one, or of a read of one variable.
fn is_harmless(word: &str, after: &str) -> bool {
    let goes_on = |endings: &[&str]| endings.iter().any(|ending| after.starts_with(ending));
    match &*word.to_ascii_lowercase() {
        "exec" => goes_on(&["ut"]),
        "eval" => goes_on(&["u"]),
        "environ" => goes_on(&["[", ".get(", "ment"]),
        "process.env" => goes_on(&["."]),
        _ => false,
    }
}
