//! Chat in scripts other than Latin, with the spaces, digits and emoji that come with it.

use rand::RngExt;

use super::{Rng, log_uniform, pick, seeded};

/// One chat message.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Chat {
    pub channel: u16,
    pub author: String,
    pub text: String,
}

/// Common words of each language, and what it writes between two words.
const LANGUAGES: [(&str, &str); 7] = [
    (
        "привет я ты мы не на что это как сегодня завтра игра команда хорошо спасибо давай сейчас можно карта",
        " ",
    ),
    ("γεια και το να δεν είναι σήμερα αύριο παιχνίδι ομάδα καλά ευχαριστώ πάμε τώρα χάρτης φίλος", " "),
    ("مرحبا أنا في من لا هذا اليوم غدا لعبة فريق جيد شكرا هيا الآن خريطة صديق", " "),
    ("नमस्ते मैं है में नहीं यह आज कल खेल टीम अच्छा धन्यवाद चलो अभी नक्शा दोस्त", " "),
    ("안녕하세요 나는 우리 오늘 내일 게임 팀 좋아요 감사합니다 가자 지금 지도 친구 같이 정말", " "),
    ("你好 我 我们 的 了 是 不 今天 明天 游戏 队伍 很好 谢谢 走吧 现在 地图 朋友 一起 ， 。", ""),
    ("こんにちは 私 は の を に です ます 今日 明日 ゲーム チーム ありがとう 行こう 地図 友達 、 。", ""),
];

/// Messages of 2 to 60 words, each in one of seven languages.
pub fn records() -> Vec<Chat> {
    let mut rng = seeded(5);
    (0..3000).map(|_| chat(&mut rng)).collect()
}

fn chat(rng: &mut Rng) -> Chat {
    let (words, gap) = pick(rng, &LANGUAGES);
    let words: Vec<&str> = words.split(' ').collect();
    let count = 1 + log_uniform(rng, 60);
    let text: Vec<&str> = (0..count)
        .map(|_| match rng.random_range(0..100) {
            0..3 => pick(rng, &["😀", "👍", "🔥", "🎉", "❤️"]),
            3..9 => pick(rng, &["ok", "gg", "2", "10", "18:30", "?", "!"]),
            _ => pick(rng, &words),
        })
        .collect();
    Chat {
        channel: log_uniform(rng, 1000) as u16,
        author: format!("{}{}", pick(rng, &words), log_uniform(rng, 1000)),
        text: text.join(gap),
    }
}
