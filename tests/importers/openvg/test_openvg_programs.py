"""Logs that are programs. The system's C compiler says what each one must compute."""

import subprocess

import pytest
from openvg_host import cc
from support import assert_grid, draw, log

import maskport
from maskport.importers.openvg.c.interpreter import Interpreter

PROGRAMS = {
    "loops": """
        int i, n = 0;
        for (i = 0; i < 10; i++) { if (i == 2) continue; if (i > 6) break; n += i; }
        while (n > 5) n -= 4;
        do { n *= 3; } while (0);
        for (int a = 0, b = 9; a < b; a += 2, --b) SAY(a * b);
        for (;;) if (++i > 11) break; else if (i & 1) SAY(i); else SAY(-i);
        SAY(n);
    """,
    "switch and goto": """
        for (int k = 0; k < 5; k++) {
            switch (k) { case 0: SAY(10); case 1: SAY(11); break; default: SAY(12); continue;
                         case 1 + 2: { SAY(13); } }
            SAY(k);
        }
        { int tries = 0; again: if (++tries < 3) goto again; SAY(tries); }
        if (1) goto done;
        SAY(99);
        done: SAY(1);
    """,
    "functions": """
        int calls = 0;
        float lerp(float a, float b, float t) { calls++; return a + (b - a) * t; }
        int next(void) { static int n = 5; return n++; }
        void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
        int twice(int (*f)(void)) { int first = f(); return first * f(); }
        unsigned char low(int v) { return v; }
        int x = 1, y = 2; swap(&x, &y);
        SAY(lerp(1, lerp(2, 4, .5f), 0.3)); SAY(calls); SAY(x); SAY(twice(next)); SAY(low(300));
    """,
    "recursion": """
        void split(const float *a, const float b[2], int depth) {
            float middle[2] = { (a[0] + b[0]) / 2, (a[1] + b[1]) / 2 };
            if (!depth) return;
            split(a, middle, depth - 1); SAY(middle[0] + middle[1]); split(middle, b, depth - 1);
        }
        int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
        int sum(int n) { int t = n; if (n) t += sum(n - 1); return t; }
        split((float[]){0, 0}, (float[]){8, 16}, 3); SAY(fib(9)); SAY(sum(5));
    """,
    "structs": """
        typedef struct { float x, y; } Point;
        typedef enum { ROUND = 3, SQUARE } Kind;
        struct Shape { char tag; Point at[2]; const char *name; Kind kind; struct Shape *next; };
        Point add(Point a, Point b) { a.x += b.x; a.y += b.y; return a; }
        struct Shape shapes[] = { {'a', 1, 2, 3, 4, "first"}, { .at[1].y = 7, "second", SQUARE } };
        shapes[0].next = &shapes[1];
        for (struct Shape *s = shapes; s; s = s->next) { SAY(s->at[1].y); SAY(strlen(s->name) + s->kind); }
        Point p = add(add(shapes->at[0], (Point){.y = 1}), add(shapes[0].at[1], shapes[1].at[1])), q = p;
        q.x++; SAY(p.x); SAY(p.y); SAY(q.x); SAY(sizeof shapes); SAY(shapes[0].at[0].x);
        union { float f; unsigned u; unsigned char b[4]; } bits = {1.5f}; SAY(bits.u >> 16); SAY(bits.b[3]);
        Point many[] = { 1.5, 2.5, 3.5, -4.5, 5.5, 6.5, 7.5, 8.5 }; SAY(many[1].y); SAY(sizeof many);
    """,
    "arithmetic": """
        unsigned seed = 12345; int minus = -7; unsigned char byte = 250; short half = 32767;
        for (int k = 0; k < 4; k++) { seed = seed * 1664525u + 1013904223; SAY(seed >> 16); }
        SAY(minus / 2); SAY(minus % 3); SAY(minus >> 1); SAY(minus < 1u); SAY(byte += 10); SAY(++half);
        SAY(~byte); SAY(-1u >> 20); SAY(1ll << 40 >> 38); SAY('a' + '\\n'); SAY((int)-2.9); SAY((_Bool).5);
        int steps = 0; for (float t = 0; t < 1; t += 0.1f) steps++; for (double t = 0; t < 1; t += 0.1) steps++;
        SAY(steps); SAY(16777216.f + 1 - 16777216); SAY(1 ? 1 : 2.5); SAY(0 && 1 / (minus + 7)); SAY(sizeof 1.f);
    """,
    "arrays and pointers": """
        int n = 3, grid[2][3] = {{1}, [1][2] = 6}, k = 0; float sized[2 * n], *out = sized;
        for (int i = 0; i < n; i++) { *out++ = i; *out++ = i * i; }
        SAY(out - sized); SAY(sized[5]); SAY(sizeof sized); grid[k++][1] += 4; SAY(k); SAY(grid[0][1]);
        const int *rows[] = {grid[1], grid[0]}; const int **row = rows; SAY((*row)[2]); SAY(row[1][0]);
        for (int i = 1; i < 3; i++) { int fresh[4] = {i}, varying[i]; SAY(fresh[3]++ + sizeof varying); }
        char word[] = "a" "b\\x41"; SAY(sizeof word); SAY(word[2]); SAY(((unsigned char *)grid)[20]);
        const float *kept; kept = (float[]){4, 5}; SAY(kept[1]); SAY(kept != NULL);
    """,
    "library": """
        float *data = malloc(4 * sizeof *data); memset(data, 0, 16); data[1] = 2;
        data = realloc(data, 32); memcpy(data + 4, data, 8); SAY(data[5]); free(data);
        char text[16]; SAY(snprintf(text, 5, "%02d:%.1f%s", 7, 2.25, "x")); SAY(strcmp(text, "07:2") == 0);
        SAY(rand() % 1000); srand(7); SAY(rand() % 1000); SAY(rand() / (float)RAND_MAX);
        SAY(roundf(-2.5f)); SAY(fmod(-7, 3)); SAY(abs(-3)); SAY(atan2f(1, 2)); SAY(lround(2.5)); SAY(pow(2, 3));
    """,
    "macros": """
        #define MAX(a, b) ((a) > (b) ? (a) : (b))
        #define COUNT(array) (sizeof(array) / sizeof *(array))
        #define NAMED(n) value_ ## n
        #define QUOTED(x) #x
        #define LIST(...) (int[]){__VA_ARGS__}
        #define TWICE(statement) do { statement; statement; } while (0)
        #define SPACED (2)
        #define NONE() 5
        int NAMED(1) = 3, MAX = 4;
        TWICE(SAY(MAX(MAX(1, value_1++),
                      SPACED)));
        SAY(COUNT(LIST(1, 2, 3))); SAY(strlen(QUOTED(four))); SAY(MAX + NONE());
        #if MAX(1, 2) == 2 && defined NONE
        SAY(1);
        #endif
    """,
}


def _computed(body):
    said = []
    Interpreter([body], {"SAY": "vgRotate"}, lambda _, x, line: said.append(*x) or 0, None).run()
    return said


def test_programs_compute_what_compiled_c_does(tmp_path):
    headers = "".join(f"#include <{name}.h>\n" for name in ("math", "stdio", "stdlib", "string"))
    bodies = [f"static void f{k}(void) {{\n{body}\n}}" for k, body in enumerate(PROGRAMS.values())]
    calls = "".join(f'f{k}(); puts("");' for k in range(len(bodies)))
    (tmp_path / "all.c").write_text(
        f'{headers}#define SAY(x) printf("%.17g ", (double)(x))\n{"".join(bodies)}\n'
        f"int main(void) {{ {calls} }}"
    )
    cc(
        "-w",
        "-fsigned-char",
        "-ffp-contract=off",
        tmp_path / "all.c",
        "-o",
        tmp_path / "all",
        "-lm",
    )
    lines = subprocess.run([tmp_path / "all"], capture_output=True, check=True).stdout.splitlines()
    for (name, body), line in zip(PROGRAMS.items(), lines, strict=True):
        assert _computed(body) == pytest.approx(list(map(float, line.split())), rel=1e-7), name


DOT = "void dot(int x) { vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){1, 0, 0, 1}); vgClear(x, 0, 1, 1); }\n"


@pytest.mark.parametrize(
    "body",
    [
        "for (int x = 0; x < 4; x += 2) dot(x);",
        "dot(0); dot(2); if (vgGetError() == VG_NO_ERROR) return; dot(1);",
        "int main(int count, char **words) { dot(0); dot(2); exit(0); dot(1); }",
        "void unused(void) { glutMainLoop(window->id); }\ndot(0); if (0) cleanup(); dot(2);",
        "void both(void) { dot(0); later(2); }\nvoid later(float x) { dot(x); }\nboth();",
        "#if OPENVG_VERSION_1_1 && defined VGU_VERSION_1_0 && VG_MAXINT > 9\ndot(0); dot(2);\n#endif",
        "VGPath Path1 = vgCreatePath(0, 3, 1, 0, 0, 0, 0xFFF);\nvgDestroyPath(Path1);\n"
        "Path1 = 2; dot(0); dot(Path1);",
    ],
)
def test_a_program_draws(body):
    assert_grid(draw(log(DOT + body, 4, 1)), "R.R.")


def test_swapping_buffers_ends_a_frame_of_an_endless_loop():
    body = DOT + "for (int x = 0;; x++) { dot(x); eglSwapBuffers(state->display, state->surface); }"
    assert_grid(draw(log(body, 4, 1), frame=3), "RRR.")


@pytest.mark.parametrize(
    "body",
    [
        "for (;;);",
        "while (1) vgFlush();",
        "{ again: goto again; }",
        "int f(int n) { return n ? f(n - 1) + f(n - 1) : 1; } f(60);",
        "char big[1 << 20]; do memset(big, 0, sizeof big); while (1);",
    ],
)
def test_steps_are_limited(body):
    with pytest.raises(maskport.MaskportError, match="--max-steps") as raised:
        maskport.load(log(body), limits=maskport.Limits(max_steps=20_000))
    assert raised.value.line == 2


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (
            "int a[2]; for (int k = 0; k < 3; k++) a[k] = 0;",
            "needs 12 bytes of an array that has 8",
        ),
        ("int a[2]; a[-1] = 0;", "before the start of an array"),
        ("int *p = NULL; *p = 1;", "pointer that is NULL"),
        ("int *p = malloc(4); free(p); *p = 1;", "pointer to nothing"),
        ("void f(void) { f(); } f();", "--max-depth"),
        ("void f(int a) {} f();", "takes 1 arguments, not 0"),
        ("void draw(void) { vgFlush(); }", "defines draw, but draws nothing"),
        ("Circle(1, 2, 3);", "Circle is not an OpenVG call, and the log does not define it"),
        ("vgClear(0, 0, state->width, 1);", "state is not declared"),
        ("STATE_T *state;", "the type STATE_T is not declared"),
        ("struct { int a; } s; s.b = 1;", "no member b"),
        ("struct { int a : 3; } s;", "bit-field"),
        ("break;", "outside any loop"),
        ("goto nowhere;", "no label nowhere"),
        ("exit(3);", "status 3"),
    ],
)
def test_errors_name_the_line_and_the_cause(body, cause):
    with pytest.raises(maskport.MaskportError) as raised:
        maskport.load(log("\n" + body))
    assert cause in raised.value.cause
    assert raised.value.line == 3 or "draws nothing" in cause


def test_a_newer_version_is_refused():
    with pytest.raises(maskport.MaskportError, match="newer maskport"):
        maskport.load(log("#pragma maskport version 3\n"))
