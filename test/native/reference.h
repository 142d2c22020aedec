/* The slow, plain reference for `routes.c`. It asks the library only what one character is: a strict converter on the
 * scalar backend gets one byte at a time, with room to spare. The error modes and the BOM rules are written out here.
 * `test/encodings/` holds the characters themselves to other programs. */

#include <stdbool.h>
#include <string.h>
#include <zutf.h>

typedef struct {
  uint32_t from, to, flags;
  const uint8_t *src;
  size_t length;
  /* In strict mode, what passes each fault if the target has it. Without one, the first fault is the end. */
  const char *remedy;
} Job;

typedef struct {
  int32_t status;
  size_t consumed, produced;
  /* A hash of the faults that strict mode met. */
  uint64_t faults;
} Outcome;

/* More than any character takes, with its shifts. */
enum { AMPLE = 64 };

static bool is_open(uint32_t row) { return row == ZUTF_UTF16 || row == ZUTF_UTF32; }
static uint32_t little_endian(uint32_t row) { return !is_open(row) ? row : row == ZUTF_UTF16 ? ZUTF_UTF16LE : ZUTF_UTF32LE; }

static bool converts(uint32_t from, uint32_t to, const void *text, size_t length) {
  zutf_converter converter;
  uint8_t out[AMPLE];
  zutf_converter_init(&converter, from, to, 0);
  return zutf_convert(&converter, text, length, out, sizeof out, 1, NULL) == ZUTF_OK;
}

/* Returns its length, which is 0 for an encoding that has none. */
static size_t bom_of(uint32_t row, uint8_t *out) {
  zutf_converter converter;
  zutf_counts counts = {0, 0};
  if (zutf_converter_init(&converter, ZUTF_UTF8, row, ZUTF_ADD_BOM) == ZUTF_OK) zutf_convert(&converter, "", 0, out, AMPLE, 1, &counts);
  return counts.produced;
}

static size_t leading_bom(uint32_t row, const Job *job) {
  uint8_t bom[AMPLE];
  size_t length = bom_of(row, bom);
  return length <= job->length && !memcmp(job->src, bom, length) ? length : 0;
}

static void note_fault(Outcome *outcome, int32_t status, zutf_fault fault) {
  const uint64_t parts[] = {(uint64_t)status, fault.offset, fault.length, status == ZUTF_UNMAPPABLE ? fault.code_point : 0};
  for (int index = 0; index < 4; index++) outcome->faults = outcome->faults * 1000003 + parts[index];
}

/* Passes a fault with the first text that the target has, and returns the bytes written. */
static size_t pass_with(zutf_converter *converter, const char *const *texts, uint8_t *out) {
  zutf_counts counts;
  while (zutf_converter_pass(converter, *texts, strlen(*texts), out, AMPLE, &counts) != ZUTF_OK) texts++;
  return counts.produced;
}

/* Where the character starts that more input could complete; the length if there is none. */
static size_t cut_off_at(const Job *job) {
  zutf_converter converter;
  zutf_counts counts;
  zutf_fault fault;
  uint8_t out[AMPLE];
  zutf_converter_init(&converter, job->from, ZUTF_UTF8, 0);
  for (size_t at = 0; at < job->length; at += counts.consumed)
    if (zutf_convert(&converter, job->src + at, job->length - at, out, AMPLE, 0, &counts) > ZUTF_OUTPUT_FULL)
      zutf_converter_pass(&converter, "", 0, out, AMPLE, NULL);
  zutf_convert(&converter, "", 0, out, AMPLE, 1, NULL);
  return zutf_converter_fault(&converter, &fault) == ZUTF_OK ? job->length : fault.offset;
}

static Outcome reference(const Job *job, uint8_t *out) {
  const char *backend = zutf_backend();
  zutf_set_backend("scalar");
  const uint32_t flags = job->flags, to = little_endian(job->to);
  uint32_t from = little_endian(job->from);
  if (is_open(job->from) && leading_bom(from + 1, job)) from++;

  uint8_t bom[AMPLE];
  const bool is_unicode = bom_of(to, bom) > 0 || to == ZUTF_GB18030;
  const bool strips = flags & (ZUTF_STRIP_BOM | ZUTF_ADD_BOM) || is_open(job->from) || !is_unicode;
  const bool marks = is_open(job->to) && !(flags & (ZUTF_STRIP_BOM | ZUTF_ADD_BOM));
  /* UTF-7 has many ways to spell a BOM, so that is left to its own reader and writer. */
  const bool is_utf7 = from == ZUTF_UTF7 || from == ZUTF_UTF7_IMAP;
  const size_t start = strips && !is_utf7 ? leading_bom(flags & ZUTF_MIXED ? ZUTF_UTF8 : from, job) : 0;
  const bool shifts_bom = flags & ZUTF_ADD_BOM && (to == ZUTF_UTF7 || to == ZUTF_UTF7_IMAP);
  const size_t bom_length = !shifts_bom && (marks || flags & ZUTF_ADD_BOM) ? bom_of(to, out) : 0;
  Outcome outcome = {ZUTF_OK, job->length, bom_length, 0};

  zutf_converter converter;
  zutf_counts counts;
  zutf_fault fault;
  zutf_converter_init(&converter, from, to, (flags & (ZUTF_MIXED | ZUTF_ROUND_TRIP)) | (shifts_bom ? ZUTF_ADD_BOM : 0) | (strips && is_utf7 ? ZUTF_STRIP_BOM : 0));
  for (size_t at = start;;) {
    const bool is_end = at == job->length;
    /* A byte at a time would take seconds for a text that is long enough for threads. */
    const size_t piece = is_end ? 0 : job->length - at > 1 << 17 ? 1 << 12 : 1;
    const int32_t status = zutf_convert(&converter, job->src + at, piece, out + outcome.produced, AMPLE * (piece + 1), is_end && !(flags & ZUTF_STREAM), &counts);
    at += counts.consumed;
    outcome.produced += counts.produced;
    if (status == ZUTF_OK && is_end) break;
    if (status == ZUTF_OK) continue;
    zutf_converter_fault(&converter, &fault);
    fault.offset += start;
    const char *const replacements[] = {"\xEF\xBF\xBD", "?", "\x1A", ""}, *const remedies[] = {job->remedy, ""};
    const bool is_strict = !(flags & (ZUTF_SKIP | ZUTF_REPLACE));
    if (is_strict) note_fault(&outcome, status, fault);
    if (is_strict && !job->remedy) {
      outcome.status = status;
      outcome.consumed = fault.offset;
      break;
    }
    outcome.produced += pass_with(&converter, is_strict ? remedies : flags & ZUTF_SKIP ? remedies + 1 : replacements, out + outcome.produced);
  }
  zutf_converter_close(&converter, out + outcome.produced, AMPLE, &counts);
  outcome.produced += counts.produced;
  if (marks && outcome.produced == bom_length) outcome.produced = 0;
  if (flags & ZUTF_STREAM && outcome.status == ZUTF_OK) {
    outcome.consumed = cut_off_at(job);
    if (outcome.consumed < job->length) outcome.status = ZUTF_INCOMPLETE;
  }
  zutf_set_backend(backend);
  return outcome;
}
