/* Holds every function of zutf.h that converts or measures to `reference.h`, for every row in each role.
 * Usage: routes SEED ROUNDS THREADED_BYTES BLOCK_BYTES THREADED_EVERY THRESHOLD... */

#define _POSIX_C_SOURCE 200809L
#include "reference.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) (array)[below(COUNT(array))]

enum { CANARY = 0xA5, MOST_ROWS = 1024, LETTERS = 32, MOST_THRESHOLDS = 32, NEAR = 16 };

static uint32_t rows[MOST_ROWS], alphabets[MOST_ROWS][LETTERS];
static size_t row_count, backend_count, thresholds[MOST_THRESHOLDS], threshold_count;
static bool has_met[MOST_THRESHOLDS][2];
static size_t seed, rounds, threaded_bytes, block_bytes, threaded_every, jobs, wrong;
static uint8_t *source, *expected, *prefix, *actual;
static uint64_t random_state;

/* SplitMix64. */
static size_t below(size_t limit) {
  uint64_t bits = random_state += 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return (bits ^ bits >> 31) % limit;
}

static bool check(bool is_right, const Job *job, const char *what) {
  if (is_right || wrong++ >= 200) return is_right;
  printf("%s: %s to %s, flags %u, on %s, %zu bytes ending in", what, zutf_encoding_name(job->from), zutf_encoding_name(job->to), job->flags, zutf_backend(), job->length);
  for (size_t at = job->length > 24 ? job->length - 24 : 0; at < job->length; at++) printf(" %02X", job->src[at]);
  printf("\n");
  return false;
}

static bool is_untouched(const uint8_t *bytes, size_t start, size_t end) {
  return bytes[start] == CANARY && !memcmp(bytes + start, bytes + start + 1, end - start - 1);
}

static bool agrees(int32_t status, zutf_counts counts, Outcome right) {
  return status == right.status && counts.consumed == right.consumed && counts.produced == right.produced;
}

static bool is_stateless(uint32_t row) { return row == ZUTF_ASCII || zutf_max_transcoded_length(row, row, 1) > 0; }

/* Texts. */

static uint32_t any_character(void) {
  static const uint32_t ranges[][2] = {{0, 0x80}, {0x80, 0x100}, {0x100, 0x250}, {0x250, 0x700}, {0xE00, 0x1100}, {0x1E00, 0x2700}, {0x3000, 0x3100}, {0x4E00, 0xA000}, {0xAC00, 0xD7A4}, {0xE000, 0xFEFF}, {0xFF00, 0x10000}, {0x1F300, 0x1F700}, {0x20000, 0x2A6D7}};
  const uint32_t *range = PICK(ranges);
  return range[0] + below(range[1] - range[0]);
}

static void learn_alphabet(uint32_t row) {
  size_t found = 0;
  for (int tries = 0; tries < 1000 && found < LETTERS; tries++) {
    const uint32_t letter = any_character();
    if (letter >= 0x80 && converts(ZUTF_UTF32LE, row, &letter, 4)) alphabets[row][found++] = letter;
  }
  while (found < LETTERS) alphabets[row][found++] = 'A' + below(26);
}

/* Letters that wait for a mark, and those marks. */
static const uint32_t waiting[] = {0xEA, 0xCA, 0x304B, 0x30BB, 0xE6, 0x2E9, 0x31F7}, marks[] = {0x304, 0x30C, 0x309A, 0x300, 0x2E5};
static const uint32_t awkward[] = {0, '\n', '~', '\\', '+', '&', '-', 0x1B, 0xE, 0xA5, 0x203E, 0xFF71, 0xFFFD, 0xFEFF, 0xD83E, 0xDD8A};

typedef struct {
  zutf_converter converter;
  size_t length;
} Writer;

/* By way of UTF-16, so that an encoding that has lone surrogates gets them. */
static void add(Writer *writer, uint32_t letter) {
  const uint16_t units[] = {letter > 0xFFFF ? 0xD7C0 + (letter >> 10) : letter, 0xDC00 | (letter & 0x3FF)};
  zutf_counts counts;
  zutf_convert(&writer->converter, units, letter > 0xFFFF ? 4 : 2, source + writer->length, AMPLE, 0, &counts);
  writer->length += counts.produced;
}

/* About `size` bytes, which may be damaged, and which end in any state that a reader or a writer can be in. */
static void make_text(Job *job, size_t size) {
  uint32_t written = job->flags & ZUTF_MIXED ? ZUTF_UTF8 : little_endian(job->from) + (is_open(job->from) && below(2));
  /* Its neighbour may write sets that it only reads. */
  if (!is_stateless(written) && zutf_encoding_name(written - 1) && !below(3)) written--;
  const bool is_long = size > 1 << 17, is_clean = is_long || below(2);
  Writer writer = {.length = below(4) ? 0 : bom_of(written, source)};
  zutf_converter_init(&writer.converter, ZUTF_UTF16LE, written, ZUTF_SKIP);
  const size_t start = writer.length, ascii_share = below(5), stretch = is_long ? 5000 : size;
  for (size_t tries = 0; writer.length + 2 < stretch && tries < 8 * stretch; tries++) {
    const size_t kind = below(16);
    uint32_t letter = kind < 4 * ascii_share ? ' ' + below(95) : PICK(alphabets[below(2) ? job->to : job->flags & ZUTF_MIXED ? job->from : written]);
    if (!below(24)) letter = below(3) ? PICK(waiting) : PICK(awkward);
    /* The reference would take a second BOM for the first. */
    if (letter == 0xFEFF && writer.length == start) continue;
    if (is_clean && !converts(ZUTF_UTF32LE, job->to, &letter, 4)) continue;
    add(&writer, letter);
    if (!is_clean && !below(4) && kind == 15) add(&writer, PICK(marks));
  }
  if (is_long) {
    for (const size_t period = writer.length - start; writer.length < size; writer.length += period)
      memcpy(source + writer.length, source + start, period);
    if (below(2)) source[(1 + below(size / block_bytes - 1)) * block_bytes + below(8) - 4] = 0xFF;
  }
  if (below(2)) add(&writer, job->to == ZUTF_BIG5_HKSCS ? waiting[below(2)] : PICK(waiting));
  if (!below(8)) add(&writer, PICK(marks));
  if (!below(8)) add(&writer, 0xD83E);
  zutf_counts counts = {0, 0};
  if (below(4)) zutf_convert(&writer.converter, "", 0, source + writer.length, AMPLE, 1, &counts);
  size_t length = writer.length + counts.produced;
  if (!below(4)) length -= below(length < 3 ? length + 1 : 4);
  if (!below(8)) source[length++] = below(256);
  const size_t spacings[] = {1, 7, 100, 3000}, spacing = PICK(spacings);
  if (!is_clean && below(2))
    for (size_t at = below(2 * spacing); at < length; at += 1 + below(2 * spacing)) source[at] = below(256);
  job->src = source;
  job->length = is_long && size < threaded_bytes ? size : length;
}

/* Routes. */

static int32_t transcode(const Job *job, size_t room, uint32_t threads, zutf_counts *counts) {
  memset(actual, CANARY, room + AMPLE);
  return threads == 1 ? zutf_transcode(job->from, job->to, job->src, job->length, actual, room, job->flags, counts)
                      : zutf_transcode_parallel(job->from, job->to, job->src, job->length, actual, room, job->flags, threads, counts);
}

static void try_room(const Job *job, Outcome right, size_t room, uint32_t threads) {
  const char *name = threads == 1 ? "zutf_transcode" : "zutf_transcode_parallel";
  zutf_counts counts;
  const int32_t status = transcode(job, room, threads, &counts);
  if (!check(counts.produced <= room && is_untouched(actual, counts.produced, room + AMPLE), job, "a write past `produced`")) return;
  if (room >= right.produced) {
    check(agrees(status, counts, right) && !memcmp(actual, expected, right.produced), job, name);
    return;
  }
  /* What it consumed must be a whole text, and the next character, which has 8 bytes at most, must not fit. */
  Job part = *job;
  part.length = counts.consumed;
  part.flags &= ~ZUTF_STREAM;
  const size_t length = counts.consumed + counts.produced > 0 ? reference(&part, prefix).produced : 0;
  /* Bad text at its end may read differently once nothing follows it. */
  const bool is_whole = (counts.produced == length && !memcmp(actual, prefix, length)) || (cut_off_at(&part) < part.length && !memcmp(actual, expected, counts.produced));
  check(status == ZUTF_OUTPUT_FULL && room - counts.produced < 8 && is_whole, job, "short room");
}

static void try_stateless(const Job *job) {
  const Outcome right = reference(job, expected);
  zutf_counts counts;
  for (uint32_t threads = 1; threads <= 2; threads++) {
    try_room(job, right, right.produced + (below(2) ? 0 : below(300)), threads);
    if (right.produced > 0) try_room(job, right, below(2) ? right.produced - 1 : below(right.produced), threads);
  }
  int32_t status = zutf_transcoded_length(job->from, job->to, job->src, job->length, job->flags, &counts);
  check(agrees(status, counts, right), job, "zutf_transcoded_length");
  status = zutf_transcoded_length(job->from, job->to, job->src, job->length, job->flags | ZUTF_ASSUME_VALID, &counts);
  if (right.status == ZUTF_OK && !(job->flags & (ZUTF_REPLACE | ZUTF_SKIP))) check(agrees(status, counts, right), job, "ZUTF_ASSUME_VALID");
  const size_t most = zutf_max_transcoded_length(job->from, job->to, job->length) + (job->flags & ZUTF_ADD_BOM ? 4 : 0);
  check(right.produced <= most, job, "zutf_max_transcoded_length");
}

static void try_inspecting(Job job) {
  const bool has_surrogates = job.from > ZUTF_UTF16BE && converts(ZUTF_WTF8, job.from, "\xED\xA0\x80", 3);
  zutf_counts counts;
  job.to = has_surrogates ? ZUTF_WTF8 : ZUTF_UTF8;
  job.flags &= ~ZUTF_ADD_BOM;
  /* Skipping can bring two halves together, which WTF-8 joins and a count does not. */
  if (has_surrogates) job.flags &= ~ZUTF_SKIP;
  Outcome right = reference(&job, expected);
  size_t leads = 0;
  for (size_t at = 0; at < right.produced; at++) leads += (expected[at] & 0xC0) != 0x80;
  right.produced = leads;
  int32_t status = zutf_count_code_points(job.from, job.src, job.length, job.flags, &counts);
  check(agrees(status, counts, right), &job, "zutf_count_code_points");
  job.flags = 0;
  right = reference(&job, expected);
  status = zutf_validate(job.from, job.src, job.length, &counts);
  check(status == right.status && counts.consumed == right.consumed, &job, "zutf_validate");
  size_t ascii = 0;
  while (ascii < job.length && job.src[ascii] < 0x80) ascii++;
  check(zutf_is_ascii(job.src, job.length) == (ascii == job.length), &job, "zutf_is_ascii");
}

/* Pieces and rooms of random sizes. The room grows only after a call that could do nothing. */
static void try_converter(const Job *job) {
  const Outcome right = reference(job, expected);
  const size_t limits[] = {2, 9, 200, 4 * job->length + 9}, most_piece = PICK(limits), most_room = PICK(limits);
  const size_t enough = job->to == ZUTF_UTF32 || job->to == ZUTF_UTF16 ? 8 : AMPLE / 2;
  enum { CONVERTING, PASSING, CLOSING, DONE } phase = CONVERTING;
  zutf_converter converter;
  zutf_counts counts;
  zutf_fault fault;
  Outcome got = {ZUTF_OK, job->length, 0, 0};
  const char *remedy = NULL;
  if (!check(zutf_converter_init(&converter, job->from, job->to, job->flags) == ZUTF_OK, job, "zutf_converter_init")) return;
  for (size_t at = 0, end = 0, least = 0; phase != DONE;) {
    const size_t room = least ? least : below(most_room) % (AMPLE * most_piece);
    uint8_t *dst = memset(actual + got.produced, CANARY, room + AMPLE);
    if (at == end) end += below(job->length - end < most_piece ? job->length - end + 1 : most_piece);
    const int32_t status = phase == CONVERTING ? zutf_convert(&converter, job->src + at, end - at, dst, room, end == job->length, &counts)
                           : phase == PASSING  ? zutf_converter_pass(&converter, remedy, strlen(remedy), dst, room, &counts)
                                               : zutf_converter_close(&converter, dst, room, &counts);
    if (!check(counts.produced <= room && is_untouched(dst, counts.produced, room + AMPLE), job, "a converter's write past `produced`")) return;
    got.produced += counts.produced;
    if (phase == CONVERTING) at += counts.consumed;
    const bool is_stuck = status == ZUTF_OUTPUT_FULL && counts.consumed + counts.produced == 0;
    const bool must_go_on = room >= enough || (job->to == ZUTF_UTF32 && phase == CONVERTING && room >= 4 && got.produced == 0);
    if (!check(got.produced <= right.produced && !(is_stuck && must_go_on), job, "a converter's progress")) return;
    least = is_stuck ? room + 1 : 0;
    if (status == ZUTF_OUTPUT_FULL) continue;
    if (phase == PASSING) {
      remedy = "";
      if (status == ZUTF_OK) phase = CONVERTING;
    } else if (status == ZUTF_OK) {
      if (phase == CLOSING || end == job->length) phase = DONE;
    } else {
      check(zutf_converter_fault(&converter, &fault) == status, job, "zutf_converter_fault");
      check(status != ZUTF_UNMAPPABLE || job->from != job->to || job->flags & (ZUTF_MIXED | ZUTF_ROUND_TRIP), job, "unmappable to itself");
      note_fault(&got, status, fault);
      remedy = job->remedy;
      phase = remedy ? PASSING : CLOSING;
      if (!remedy) got.status = status, got.consumed = fault.offset;
    }
  }
  check(agrees(got.status, (zutf_counts){got.consumed, got.produced}, right) && got.faults == right.faults && !memcmp(actual, expected, right.produced), job, "zutf_convert");
}

/* Jobs. */

static uint32_t any_flags(uint32_t to) {
  static const uint32_t modes[] = {0, 0, 0, ZUTF_REPLACE, ZUTF_REPLACE, ZUTF_SKIP, ZUTF_SKIP | ZUTF_REPLACE};
  uint8_t bom[AMPLE];
  return PICK(modes) | (below(6) ? 0 : ZUTF_STRIP_BOM) | (below(6) || !bom_of(to, bom) ? 0 : ZUTF_ADD_BOM);
}

static void try_pair(uint32_t from, uint32_t to, size_t size) {
  static const char *const remedies[] = {NULL, NULL, "", "?", "\xE3\x81\x8B"};
  Job job = {from, to, any_flags(to), NULL, 0, NULL};
  zutf_converter trial;
  const bool is_long = size > 1 << 17;
  if (!is_long && !below(8) && zutf_converter_init(&trial, from, to, ZUTF_MIXED) == ZUTF_OK) job.flags |= ZUTF_MIXED;
  zutf_set_backend(zutf_available_backend(jobs++ % backend_count));
  make_text(&job, size);
  for (size_t index = 0; index < threshold_count; index++)
    if (job.length + NEAR >= thresholds[index] && job.length <= thresholds[index] + NEAR) has_met[index][job.length >= thresholds[index]] = true;
  if (is_stateless(from) && !(job.flags & ZUTF_MIXED)) {
    Job whole = job;
    if (!below(4)) whole.flags |= ZUTF_STREAM;
    if (is_stateless(to)) try_stateless(&whole);
    if (!is_long) try_inspecting(whole);
  }
  if (!below(6)) job.flags |= ZUTF_ROUND_TRIP;
  job.remedy = PICK(remedies);
  if (!is_long) try_converter(&job);
}

/* A row's first call finds its table still packed, and takes another route than the second. */
static void try_first_calls(uint32_t row) {
  static const char text[] = "\xEF\xBB\xBFid \xD0\xB6\xE3\x81\x8B voc\xC3\xAA";
  const size_t turn = row + seed;
  const Job job = {turn & 1 ? row : ZUTF_UTF8, turn & 1 ? ZUTF_UTF8 : row, turn & 2 ? 0 : ZUTF_REPLACE, (const uint8_t *)text, sizeof text - 1, NULL};
  zutf_counts counts[2];
  int32_t statuses[2];
  for (int call = 0; call < 2; call++)
    statuses[call] = turn & 2 ? zutf_transcoded_length(job.from, job.to, text, job.length, 0, &counts[call])
                              : zutf_transcode(job.from, job.to, text, job.length, actual + 99 * call, 99, job.flags, &counts[call]);
  const Outcome right = reference(&job, expected);
  for (int call = 0; call < 2; call++)
    check(agrees(statuses[call], counts[call], right) && (turn & 2 || !memcmp(actual + 99 * call, expected, right.produced)), &job, call ? "the second call" : "the first call");
}

/* Measuring text that keeps stopping the kernels nests the most buffers. */
static void try_deepest(uint32_t row) {
  static const char text[] = "\xC3\xA9\xE6\x97\xA5\xF0\x9F\xA6\x8A a1";
  for (size_t at = 0; at < 20004; at++) source[at] = text[at % (sizeof text - 1)];
  const Job job = {ZUTF_UTF8, row, ZUTF_REPLACE, source, 20004, NULL};
  const Outcome right = reference(&job, expected);
  for (size_t backend = 0; backend < backend_count; backend++) {
    zutf_counts counts;
    zutf_set_backend(zutf_available_backend(backend));
    const int32_t status = zutf_transcoded_length(job.from, row, source, job.length, job.flags, &counts);
    check(agrees(status, counts, right), &job, "zutf_transcoded_length");
  }
}

/* What chance would seldom bring to the few rows that it concerns. */
static void try_known_traps(uint32_t row) {
  static const char *const endings[] = {"voc\xC3\xAA", "a\xE3\x81\x8B", "voc\xC3\xAA\xFF", "a\xE3\x81\x8B\xE3", "\xFF"};
  for (size_t index = 0; index < COUNT(endings); index++) {
    const Job job = {ZUTF_UTF8, row, 0, (const uint8_t *)endings[index], strlen(endings[index]), NULL};
    if (is_stateless(row)) try_stateless(&job);
    for (int turn = 0; turn < 8; turn++) try_converter(&job);
  }
  try_converter(&(Job){row, row, 0, (const uint8_t *)"\x1B(I1\x1B(B", 7, NULL});
}

static size_t any_size(void) {
  return below(3) ? below(below(2) ? 12 : 100) : thresholds[below(threshold_count)] + below(NEAR) - NEAR / 2;
}

static void *try_all(void *top) {
  *(uintptr_t *)top = (uintptr_t)__builtin_frame_address(0);
  while (zutf_available_backend(backend_count)) backend_count++;
  for (uint32_t row = 0; row < MOST_ROWS; row++)
    if (zutf_encoding_name(row)) rows[row_count++] = row;
  for (size_t index = 0; index < row_count; index++)
    if (is_stateless(rows[index])) try_first_calls(rows[index]);
  for (size_t index = 0; index < row_count; index++) learn_alphabet(rows[index]);

  static const uint32_t common[] = {ZUTF_UTF8, ZUTF_UTF8, ZUTF_UTF16LE, ZUTF_UTF16BE, ZUTF_UTF32LE, ZUTF_WTF8};
  for (size_t index = 0; index < row_count; index++) {
    const uint32_t row = rows[index];
    zutf_converter trial;
    /* The code pages are many, and share one codec. */
    const bool is_page = zutf_converter_init(&trial, row, row, ZUTF_MIXED) == ZUTF_OK;
    for (size_t round = 0; round < (is_page ? 1 : 4) * rounds; round++) {
      try_pair(row, below(4) ? PICK(common) : rows[below(row_count)], any_size());
      try_pair(below(4) ? PICK(common) : rows[below(row_count)], row, any_size());
      if (round % 2 == 0) try_pair(row, row, any_size());
    }
    try_known_traps(row);
    if (!is_stateless(row)) continue;
    if (!is_page || row == ZUTF_ASMO_449 || (index + seed) % 16 == 0) try_deepest(row);
    if ((index + seed) % threaded_every == 0) try_pair(PICK(common), row, threaded_bytes + 8);
    if ((index + seed + threaded_every / 2) % threaded_every == 0) try_pair(row, PICK(common), threaded_bytes + 8);
  }
  try_pair(ZUTF_UTF8, ZUTF_UTF16LE, threaded_bytes - 1);
  try_pair(ZUTF_UTF8, ZUTF_UTF16LE, threaded_bytes + 8);
  return NULL;
}

int main(int count, char **words) {
  size_t *const settings[] = {&seed, &rounds, &threaded_bytes, &block_bytes, &threaded_every};
  if ((size_t)count < COUNT(settings) + 2 || count > MOST_THRESHOLDS) return 2;
  for (size_t index = 0; index < COUNT(settings); index++) *settings[index] = strtoul(*++words, NULL, 10);
  while (*++words) thresholds[threshold_count++] = strtoul(*words, NULL, 10);
  random_state = seed;
  uint8_t **const buffers[] = {&source, &expected, &prefix, &actual};
  for (size_t index = 0; index < COUNT(buffers); index++)
    if (!(*buffers[index] = malloc(5 * threaded_bytes))) return 2;

  /* All runs on a painted stack, which then shows how deep any call went. */
  static uint8_t stack[1 << 18] __attribute__((aligned(1 << 14)));
  pthread_attr_t attributes;
  pthread_t thread;
  uintptr_t top;
  memset(stack, CANARY, sizeof stack);
  if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, sizeof stack) || pthread_create(&thread, &attributes, try_all, &top) || pthread_join(thread, NULL)) return 2;
  size_t spare = 0;
  while (stack[spare] == CANARY) spare++;

  for (size_t index = 0; index < threshold_count; index++)
    if (!has_met[index][0] || !has_met[index][1]) wrong++, printf("no text on each side of %zu bytes\n", thresholds[index]);
  printf("%zu rows, %zu jobs, %zu bytes of stack, %zu wrong\n", row_count, jobs, (size_t)(top - (uintptr_t)(stack + spare)), wrong);
  return wrong > 0;
}
