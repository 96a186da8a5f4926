// Cuts text into fields and converts those that are plain decimal numbers. JavaScript tokenisers
// make a string of every field, which alone leaves them slower than numpy.loadtxt.
#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "generated/kernels/scan_fields.h"
#include "generated/kernels/scan_numbers.h"
#include "runtime/parallel.h"

namespace householder {
namespace {

using Byte = std::uint8_t;

// The same bits as in lib/io/text/fields.ts. A field with none of the first three is text.
constexpr Byte kNumber = 1;
constexpr Byte kEmpty = 2;
constexpr Byte kBadQuote = 4;
constexpr Byte kQuoted = 8;
constexpr Byte kEndsLine = 16;

bool isDigit(Byte c) { return c >= '0' && c <= '9'; }
bool isSign(Byte c) { return c == '-' || c == '+'; }
bool isLineEnd(Byte c) { return c == '\n' || c == '\r'; }
bool isExponentMark(Byte c) { return c == 'e' || c == 'E' || c == 'd' || c == 'D'; }

// Rounds correctly. The text ends in a null and has no decimal mark, so the locale plays no part.
bool convert(const char* begin, const char* end, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(begin, end, value).ec == std::errc();
#else
  char* stop = nullptr;
  value = std::strtod(begin, &stop);
  return stop == end;
#endif
}

// Reads any spelling of a number, by way of a copy. Returns null if there is none, and for extreme
// lengths and exponents, which are left to the caller.
const Byte* readRespelled(const Byte* at, const Byte* end, Byte decimal, double& value) {
  constexpr Int kMostDigits = 48;
  constexpr Int kMostExponent = 9999;
  std::array<char, kMostDigits + 16> text;  // NOLINT(*-member-init): written before it is read.
  char* out = text.data();
  const auto copyDigits = [&] {
    const Byte* const first = at;
    const Byte* const limit = at + std::min<Int>(end - at, text.data() + kMostDigits - out);
    while (at < limit && isDigit(*at)) *out++ = static_cast<char>(*at++);
    return at - first;
  };
  const auto readSign = [&] { return at < end && isSign(*at) && *at++ == '-'; };

  const bool negative = readSign();
  copyDigits();
  Int exponent = 0;
  if (at < end && *at == decimal && decimal != 0) {
    ++at;
    exponent = -copyDigits();
  }
  if (out == text.data()) return nullptr;
  if (at < end && isExponentMark(*at)) {
    ++at;
    const bool below = readSign();
    if (at == end || !isDigit(*at)) return nullptr;
    Int written = 0;
    while (at < end && isDigit(*at) && written <= kMostExponent)
      written = written * 10 + *at++ - '0';
    exponent += below ? -written : written;
  }
  if (at < end && isDigit(*at)) return nullptr;
  *out++ = 'e';
  out = std::to_chars(out, &text.back(), exponent).ptr;
  *out = '\0';
  if (!convert(text.data(), out, value)) return nullptr;
  if (negative) value = -value;
  return at;
}

// Reads the decimal number that starts at `at`, and returns its end or null. With a `decimal` of 0
// there are no fractions.
const Byte* readNumber(const Byte* at, const Byte* end, Byte decimal, double& value) {
  constexpr Int kExactDigits = 15;
  const bool negative = at < end && *at == '-';
  const Byte* const digits = negative ? at + 1 : at;
  const Byte* const limit = digits + std::min<Int>(end - digits, kExactDigits);
  const Byte* next = digits;
  Int whole = 0;
  while (next < limit && isDigit(*next)) whole = whole * 10 + *next++ - '0';
  if (next == digits) return readRespelled(at, end, decimal, value);
  if (next == end || !(isDigit(*next) || *next == decimal || isExponentMark(*next))) {
    value = negative ? -static_cast<double>(whole) : static_cast<double>(whole);
    return next;
  }
#ifdef __cpp_lib_to_chars
  if (decimal == '.') {
    const auto* const first = reinterpret_cast<const char*>(at);
    const auto [stop, error] = std::from_chars(first, first + (end - at), value);
    next = at + (stop - first);
    if (error == std::errc() && (next == end || !isExponentMark(*next))) return next;
  }
#endif
  return readRespelled(at, end, decimal, value);
}

struct Field {
  const Byte* begin = nullptr;
  const Byte* end = nullptr;
  double value = 0;
  Byte kind = 0;
  Int lineEnds = 0;
};

struct Scanner {
  const Byte* end;
  // A space stands for any run of spaces and tabs.
  Byte delimiter;
  Byte decimal;
  bool quotes;
  // No text follows `end`.
  bool isLast;

  bool isBlank(Byte c) const { return c == ' ' || (c == '\t' && delimiter != '\t'); }
  bool isSeparator(Byte c) const { return delimiter == ' ' ? isBlank(c) : c == delimiter; }
  bool endsField(const Byte* at) const { return at == end || isSeparator(*at) || isLineEnd(*at); }

  const Byte* skipBlanks(const Byte* at) const {
    while (at < end && isBlank(*at)) ++at;
    return at;
  }

  const Byte* readBare(const Byte* at, Field& field) const {
    const Byte* const numberEnd = readNumber(at, end, decimal, field.value);
    field.begin = at;
    if (numberEnd != nullptr) at = numberEnd;
    while (!endsField(at)) ++at;
    field.end = at;
    while (field.end > field.begin && isBlank(field.end[-1])) --field.end;
    if (field.end == field.begin) field.kind = kEmpty;
    if (field.end == numberEnd) field.kind = kNumber;
    return at;
  }

  const Byte* readQuoted(const Byte* at, Field& field) const {
    field.begin = ++at;
    for (; at < end; ++at) {
      if (*at == '"') {
        if (at + 1 == end || at[1] != '"') break;
        ++at;
      }
      if (*at == '\r' || (*at == '\n' && at[-1] != '\r')) ++field.lineEnds;
    }
    field.end = at;
    field.kind = kQuoted | kBadQuote;
    if (at == end) return at;
    at = delimiter == ' ' ? at + 1 : skipBlanks(at + 1);
    if (!endsField(at)) {
      while (!endsField(at)) ++at;
      return at;
    }
    field.kind = kQuoted;
    if (field.begin == field.end) field.kind |= kEmpty;
    if (readNumber(field.begin, field.end, decimal, field.value) == field.end)
      field.kind |= kNumber;
    return at;
  }

  // Reads a field and what ends it. Returns null if the text that follows `end` could change it.
  const Byte* read(const Byte* at, Field& field) const {
    at = skipBlanks(at);
    at = quotes && at < end && *at == '"' ? readQuoted(at, field) : readBare(at, field);
    if (delimiter == ' ') at = skipBlanks(at);
    if (!isLast && (at == end || (at + 1 == end && *at == '\r'))) return nullptr;
    if (at < end && !isLineEnd(*at)) return delimiter == ' ' ? at : at + 1;
    field.kind |= kEndsLine;
    if (at == end) return at;
    ++field.lineEnds;
    return *at == '\r' && at + 1 < end && at[1] == '\n' ? at + 2 : at + 1;
  }

  // Reads a line of `width` numbers that ends in a line feed. Returns null if it is anything else.
  const Byte* readPlainLine(const Byte* at, Int width, double* values) const {
    for (Int j = 0; j < width; ++j) {
      const Byte* const numberEnd = readNumber(skipBlanks(at), end, decimal, values[j]);
      if (numberEnd == nullptr) return nullptr;
      at = skipBlanks(numberEnd);
      if (at == end) return nullptr;
      if (j + 1 < width && (delimiter == ' ' ? at == numberEnd : *at++ != delimiter))
        return nullptr;
    }
    if (*at == '\r' && at + 1 < end) ++at;
    return *at == '\n' ? at + 1 : nullptr;
  }
};

// Whole lines that one thread converts.
struct Piece {
  const Byte* begin;
  const Byte* end;
  Int firstLine;
  Int lines;
  // How far it got.
  const Byte* reached;
  Int linesRead;
};

Int countLineFeeds(const Byte* at, const Byte* end) {
  // A byte counts a short run without overflow, and a fixed length lets the compiler vectorize.
  constexpr Int kRun = 128;
  Int count = 0;
  for (; end - at >= kRun; at += kRun) {
    Byte inRun = 0;
    for (Int i = 0; i < kRun; ++i) inRun += at[i] == '\n' ? 1 : 0;
    count += inRun;
  }
  return count + std::count(at, end, '\n');
}

// The pieces that hold the first `most` lines, or all that are whole.
std::vector<Piece> cutIntoPieces(const Byte* at, const Byte* end, Int most) {
  constexpr Int kPieceBytes = 1 << 15;
  while (end > at && end[-1] != '\n') --end;
  std::vector<Piece> pieces;
  for (Int line = 0; at < end && line < most;) {
    const Byte* const last = at + std::min<Int>(end - at, kPieceBytes) - 1;
    const Byte* const next = std::find(last, end - 1, '\n') + 1;
    const Int lines = std::min(countLineFeeds(at, next), most - line);
    pieces.push_back({at, next, line, lines, at, 0});
    line += lines;
    at = next;
  }
  return pieces;
}

}  // namespace

ScanFieldsResult scanFields(const ScanFieldsArgs& args) {
  const Byte* const text = args.text.data;
  const Int capacity = std::min({args.kinds.length, args.values.length, args.bounds.length / 2});
  const Scanner scanner{text + args.text.length, static_cast<Byte>(args.delimiter),
                        static_cast<Byte>(args.decimal), args.quotes, args.isLast};
  const Byte* at = text;
  bool isOpen = args.isMidLine;
  Int count = 0;
  Int lineEnds = 0;
  const auto soFar = [&] {
    return ScanFieldsResult{static_cast<double>(count), static_cast<double>(at - text),
                            static_cast<double>(lineEnds)};
  };
  // A batch ends with a line if it holds the end of one.
  ScanFieldsResult wholeLines{};
  while (text != nullptr && count < capacity && (at < scanner.end || isOpen)) {
    Field field;
    const Byte* const next = scanner.read(at, field);
    if (next == nullptr) break;
    args.kinds.data[count] = field.kind;
    args.values.data[count] = field.value;
    args.bounds.data[2 * count] = static_cast<std::int32_t>(field.begin - text);
    args.bounds.data[2 * count + 1] = static_cast<std::int32_t>(field.end - text);
    ++count;
    lineEnds += field.lineEnds;
    isOpen = (field.kind & kEndsLine) == 0;
    at = next;
    if (isOpen) continue;
    wholeLines = soFar();
    if (2 * count >= capacity) break;
  }
  return wholeLines.fields > 0 ? wholeLines : soFar();
}

ScanNumbersResult scanNumbers(const ScanNumbersArgs& args) {
  const Byte* const text = args.text.data;
  const Int most = args.values.length / args.width;
  std::vector<Piece> pieces = cutIntoPieces(text, text + args.text.length, most);
  const auto count = static_cast<Int>(pieces.size());
  std::atomic<Int> faulty{count};
  parallelFor(count, [&](Int index) {
    if (index > faulty) return;
    Piece& piece = pieces[index];
    const Scanner scanner{piece.end, static_cast<Byte>(args.delimiter),
                          static_cast<Byte>(args.decimal), false, true};
    const Byte* at = piece.begin;
    Int line = 0;
    for (; line < piece.lines; ++line) {
      double* const values = args.values.data + (piece.firstLine + line) * args.width;
      const Byte* const next = scanner.readPlainLine(at, args.width, values);
      if (next == nullptr) break;
      at = next;
    }
    piece.reached = at;
    piece.linesRead = line;
    if (line < piece.lines) faulty = index;
  });

  Int lines = 0;
  Int bytes = 0;
  for (const Piece& piece : pieces) {
    lines += piece.linesRead;
    bytes = piece.reached - text;
    if (piece.linesRead < piece.lines) break;
  }
  return {static_cast<double>(lines), static_cast<double>(bytes), faulty == count && lines < most};
}

}  // namespace householder
