#include "testbench/support/wave.h"

#include "testbench/support/testing.h"

#include <stdlib.h>
#include <string.h>

static bool read_word(wave *trace, char word[WAVE_TEXT_BYTES])
{
    size_t length = 0;

    for (int c = getc_unlocked(trace->file); c != EOF; c = getc_unlocked(trace->file)) {
        if (c > ' ')
            word[length++] = (char)c;
        else if (length)
            break;
        REQUIRE(length < WAVE_TEXT_BYTES);
    }
    word[length] = '\0';
    return length;
}

static wave_signal *identified(wave *trace, const char *identifier)
{
    REQUIRE(identifier[0] && !identifier[1] && identifier[0] - '!' < WAVE_MAX_SIGNALS);
    return &trace->signals[identifier[0] - '!'];
}

static void read_variable(wave *trace, const char *scope)
{
    char word[WAVE_TEXT_BYTES];

    for (int i = 0; i < 3; i++) /* type, width, identifier */
        REQUIRE(read_word(trace, word));
    char *end = stpcpy(identified(trace, word)->name, scope);
    while (read_word(trace, word) && strcmp(word, "$end") != 0)
        end = stpcpy(end, word);
    trace->count++;
}

static void read_header(wave *trace)
{
    char scope[WAVE_TEXT_BYTES] = "";
    char word[WAVE_TEXT_BYTES];

    while (read_word(trace, word) && strcmp(word, "$enddefinitions") != 0) {
        if (strcmp(word, "$scope") == 0) {
            REQUIRE(read_word(trace, word) && read_word(trace, word));
            stpcpy(stpcpy(strchr(scope, '\0'), word), ".");
        } else if (strcmp(word, "$upscope") == 0) {
            REQUIRE(*scope);
            scope[strlen(scope) - 1] = '\0';
            char *dot = strrchr(scope, '.');
            *(dot ? dot + 1 : scope) = '\0';
        } else if (strcmp(word, "$timescale") == 0) {
            REQUIRE(read_word(trace, word) && strcmp(word, "1ns") == 0);
        } else if (strcmp(word, "$var") == 0) {
            read_variable(trace, scope);
        }
    }
    assert_string_equal(scope, "");
}

static void store(wave_signal *signal, const char *value)
{
    char *out = signal->text;

    while (*value) {
        if (value[0] == '\\' && strncmp(value, "\\040", 4) == 0) {
            *out++ = ' ';
            value += 4;
        } else if (value[0] == '\\') {
            value++;
        } else {
            *out++ = *value++;
        }
    }
    *out = '\0';
}

static uint64_t edge_at(const wave *trace, const char *digits)
{
    const uint64_t second = 1000000000;
    const uint64_t time = strtoull(digits, NULL, 10);
    const uint64_t edge = (time * trace->edge_rate + second / 2) / second;

    assert_int_equal(time, (edge * second + trace->edge_rate / 2) / trace->edge_rate);
    return edge;
}

/* Reads up to and including the next time stamp. */
static void read_changes(wave *trace)
{
    char word[WAVE_TEXT_BYTES] = "";
    char identifier[WAVE_TEXT_BYTES];

    while (read_word(trace, word)) {
        if (word[0] == '#') {
            trace->next_edge = edge_at(trace, word + 1);
            return;
        }
        if (word[0] == 'b' || word[0] == 's') {
            REQUIRE(read_word(trace, identifier));
            store(identified(trace, identifier), word + 1);
        } else if (word[0] != '$') {
            REQUIRE(strchr("01z", word[0]));
            identified(trace, word + 1)->text[0] = word[0];
        }
    }
    trace->at_end = true;
}

void wave_open(wave *trace, const char *path)
{
    wave_open_at(trace, path, 6500000);
}

void wave_open_at(wave *trace, const char *path, uint32_t edge_rate)
{
    *trace = (wave){.file = fopen(path, "r"), .edge_rate = edge_rate};
    REQUIRE(trace->file);
    read_header(trace);
    read_changes(trace);
    trace->edge = trace->next_edge;
    read_changes(trace);
    REQUIRE(!trace->at_end);
    for (size_t i = 0; i < trace->count; i++)
        assert_string_not_equal(trace->signals[i].text, "");
}

bool wave_step(wave *trace)
{
    REQUIRE(trace->edge < trace->next_edge);
    if (++trace->edge == trace->next_edge)
        read_changes(trace);
    if (trace->at_end)
        fclose(trace->file);
    return !trace->at_end;
}

const wave_signal *wave_find(const wave *trace, const char *name)
{
    const size_t length = strlen(name);

    for (size_t i = 0; i < trace->count; i++) {
        const char *own = strchr(trace->signals[i].name, '.') + 1;
        if (strncmp(own, name, length) == 0 && (!own[length] || own[length] == '['))
            return &trace->signals[i];
    }
    return NULL;
}

const char *wave_text(const wave *trace, const char *name)
{
    const wave_signal *signal = wave_find(trace, name);
    REQUIRE(signal);
    return signal->text;
}

unsigned wave_number(const wave *trace, const char *name)
{
    char *end = NULL;
    const unsigned value = (unsigned)strtoul(wave_text(trace, name), &end, 2);
    assert_string_equal(end, "");
    return value;
}
