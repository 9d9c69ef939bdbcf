#include "gen/export/latex_text.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>
#include <uchar.h>

enum { MOST_PRINTED = 400, LONG_WORD = 20 };

/* Each sign is written as `before`, then the word of `words` at its place, then `after`. */
static const struct {
    const char32_t *signs;
    const char *before;
    const char *words;
    const char *after;
} spellings[] = {
    {U"{}$&#_%", "\\", "{ } $ & # _ %", ""},
    {U"\\^~<>|\"", "\\text", "backslash asciicircum asciitilde less greater bar quotedblright",
     "{}"},
    {U"–—‘’“”…¡¿", "\\text",
     "endash emdash quoteleft quoteright quotedblleft quotedblright ellipsis exclamdown "
     "questiondown",
     "{}"},
    {U"ßæÆœŒøØåÅłŁı§", "\\", "ss ae AE oe OE o O aa AA l L i S", "{}"},
    {U"áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "\\'{", "a e \\i o u y c n s z A E I O U Y C N S Z", "}"},
    {U"àèìòùÀÈÌÒÙ", "\\`{", "a e \\i o u A E I O U", "}"},
    {U"âêîôûÂÊÎÔÛ", "\\^{", "a e \\i o u A E I O U", "}"},
    {U"äëïöüÿÄËÏÖÜ", "\\\"{", "a e \\i o u y A E I O U", "}"},
    {U"ãñõÃÑÕ", "\\~{", "a n o A N O", "}"},
    {U"čěňřšžČĚŇŘŠŽ", "\\v{", "c e n r s z C E N R S Z", "}"},
    {U"āēīōūĀĒĪŌŪ", "\\={", "a e \\i o u A E I O U", "}"},
    {U"çşţÇŞŢ", "\\c{", "c s t C S T", "}"},
    {U"ăğĂĞ", "\\u{", "a g A G", "}"},
    {U"őűŐŰ", "\\H{", "o u O U", "}"},
    {U"żėŻĖİ", "\\.{", "z e Z E I", "}"},
    {U"αβγδεζηθικλμµνξπρςστυφχψωϵϕϑΓΔΘΛΞΠΣΥΦΨΩ", "\\ensuremath{\\",
     "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho "
     "varsigma sigma tau upsilon varphi chi psi omega epsilon phi vartheta Gamma Delta Theta "
     "Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
     "}"},
    {U"×·±≤≥≈→∞∂∇", "\\ensuremath{\\", "times cdot pm le ge approx to infty partial nabla", "}"},
    {U"⁰¹²³⁴⁵⁶⁷⁸⁹", "\\ensuremath{{}^", "0 1 2 3 4 5 6 7 8 9", "}"},
    {U"₀₁₂₃₄₅₆₇₈₉", "\\ensuremath{{}_", "0 1 2 3 4 5 6 7 8 9", "}"},
    {U"οΑΒΕΖΗΙΚΜΝΟΡΤΧ−\u00a0", "", "o A B E Z H I K M N O P T X - ~", ""}};

/* Of valid UTF-8. */
static char32_t next_sign(const char **at) {
    const unsigned char lead = (unsigned char)*(*at)++;
    char32_t sign = lead & (lead < 0x80 ? 0x7F : lead < 0xE0 ? 0x1F : lead < 0xF0 ? 0x0F : 0x07);
    while (sg_is_continuation_byte(**at)) {
        sign = sign << 6 | ((unsigned char)*(*at)++ & 0x3F);
    }
    return sign;
}

/* Returns how many characters it prints. A sign that the standard fonts lack prints its code. */
static int add_sign(sg_text *text, char32_t sign) {
    for (int i = 0; i < SG_COUNT(spellings); i++) {
        const char *word = spellings[i].words;
        for (const char32_t *known = spellings[i].signs; *known != 0; known++) {
            const int length = (int)strcspn(word, " ");
            if (*known == sign) {
                sg_text_printf(text, "%s%.*s%s", spellings[i].before, length, word,
                               spellings[i].after);
                return 1;
            }
            word += length + (word[length] == ' ');
        }
    }
    const size_t start = text->length;
    sg_text_printf(text, sign < 0x80 ? "%c" : "[U+%04X]", (unsigned)sign);
    return (int)(text->length - start);
}

int sg_latex_add_text(sg_text *text, const char *string) {
    char *plain = sg_plain_text(string, MOST_PRINTED);
    const char *at = plain;
    int printed = 0;
    for (int word_start = 0; *at != '\0' && printed < MOST_PRINTED;) {
        if (*at == ' ') {
            word_start = printed;
        } else if (printed - word_start > LONG_WORD) {
            sg_text_add(text, "\\allowbreak{}");
        }
        printed += add_sign(text, next_sign(&at));
    }
    sg_text_add(text, *at != '\0' ? "..." : "");
    sg_free(plain);
    return printed;
}
