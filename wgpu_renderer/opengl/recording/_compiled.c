/* The compiled recorder: the usual case of frequent GL calls, on CPython's stable ABI.
 *
 * This file knows no GL command. It does three things, and hands every other call to the command's Python function.
 *
 *   - An attribute call (glVertex3f, glColor4ubv) appends one entry to the stream, as its table row says.
 *   - Any other call is looked up among the context's remembered effects. Python works an effect out by rehearsing
 *     the command (see effects.py): which variables it read, and the steps that it took. While those variables keep
 *     their values, the steps are repeated here.
 *   - A call with no such effect has its usual arguments converted here, and goes straight to its implementation.
 *
 * It also has two loops that numpy does badly, `follow` and `batch_numbers`. They and `Core` have twins in Python,
 * in modelviews.py, batching.py and core.py, which define what they do.
 */
#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <structmember.h>

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifndef SOURCE_CHECKSUM
#error "Build this with tools/build_recorder.py"
#endif

typedef unsigned long long Bits;

enum { ENTRY_BYTES = 20, MOST_NUMBERS = 16, MOST_WORDS = 40, MOST_PARAMETERS = 12 };
enum { COMPILING = 2 };                        /* as in context.py */
enum { STATE_BYTES = 500 };                    /* as in chunks.py */
enum { ADD, SET, SYNC, DRAW, SAVE, RECALL };   /* as in effects.py */
enum { BUCKETS = 2048, MOST_IN_BUCKET = 32, SIGHTINGS = 4096 };
enum { FREE_TRIES = 24, FAILURE_TRIES = 8, LONGEST_WAIT = 1000, HITS_TO_PAY_OFF = 32 };

static PyTypeObject *CoreType, *CallType, *EffectType;
static PyObject *current, *only_context; /* the second is NULL when each thread has its own */
static PyObject *float_types, *integer_types, *array_types, *keyed_type, *call_errors;
static PyObject *context_name, *key_name, *sync_name;
static float state_tag;
static int value_count, modelview_depth, is_on = 1;

/* ---- Types ---- */

typedef struct {
    int kind;
    int numbers[4];  /* SET: the variable's index. SAVE: a row. RECALL: row, source tag, target tag, count. */
    Bits code, parts, replaced;
    PyObject *object; /* ADD: bytes. SET: the value. DRAW: a geometry. */
    PyObject *key;    /* ADD: for each float, 0 or 1 + the number of the copied argument. SET: the variable's key. */
} Step;

typedef struct {
    int index;
    Bits code;
} Guard;

typedef struct {
    int length;
    double words[MOST_WORDS];
    Bits hash;
} Key;

typedef struct Effect {
    PyObject_HEAD
    struct Effect *next; /* owned */
    const void *call;
    Key key;
    int mode_before, mode_after, lowest, highest, height_change;
    int examines; /* it is only a note: the numbers that are otherwise copied matter here */
    int checks_size, syncs, sets_before_sync, hits;
    Bits names;
    Py_ssize_t bytes, guard_count, step_count;
    Guard *guards;
    Step *steps;
} Effect;

typedef struct {
    uint32_t check;
    uint16_t wait, tries;
} Sighting;

typedef struct {
    PyObject_HEAD
    PyObject *stream, *values, *fault, *open_item, *known_states, *recorded_state, *states, *geometries, *rows;
    int mode_bits, height;
    char stale;
    Py_ssize_t full_at, split_at, scanned, variable_count;
    Bits dirty, fingerprint, *codes;
    Effect **buckets;
    Sighting *sightings;
} Core;

typedef struct {
    PyObject_HEAD
    PyMethodDef method;
    PyObject *definition, *texts, *rehearse, *implementation, *failed;
    /* An attribute call. */
    int tag, sizes, takes_scalars, takes_vector, first_unit, unit_count, integers;
    double low, high, shift, scale, bias;
    /* A command. A letter for each parameter: Integer, Float, Boolean, Vector or Object, a capital if it is copied. */
    char kinds[MOST_PARAMETERS + 1];
    int count, copies;
    double above;
} Call;

static void free_object(PyObject *self)
{
    PyTypeObject *type = Py_TYPE(self);
    ((freefunc)PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF(type);
}

static PyObject *tuple_of(PyObject *const *items, Py_ssize_t count)
{
    PyObject *tuple = PyTuple_New(count);
    for (Py_ssize_t n = 0; tuple && n < count; n++) PyTuple_SetItem(tuple, n, Py_NewRef(items[n]));
    return tuple;
}

/* ---- Arguments. These give 0 or -1, with no exception set, for whatever Python should look at. ---- */

static int is_one_of(PyObject *object, PyObject *types)
{
    for (Py_ssize_t n = 0, count = PyTuple_Size(types); n < count; n++)
        if ((PyObject *)Py_TYPE(object) == PyTuple_GetItem(types, n)) return 1;
    return 0;
}

static int read_integer(PyObject *object, double *number)
{
    int overflow;
    if (!PyLong_CheckExact(object) && !PyLong_Check(object) && !is_one_of(object, integer_types)) return 0;
    long long value = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (value == -1 && PyErr_Occurred()) {
        PyErr_Clear();
        return 0;
    }
    *number = (double)value;
    return !overflow && value >= INT32_MIN && value <= (long long)UINT32_MAX;
}

static inline int read_number(PyObject *object, double *number, int integers)
{
    if (integers || PyLong_CheckExact(object)) return read_integer(object, number);
    if (!PyFloat_CheckExact(object) && !is_one_of(object, float_types)) return read_integer(object, number);
    *number = PyFloat_AsDouble(object);
    return fabs(*number) <= FLT_MAX;
}

#define READ_ELEMENTS(type)                                                   \
    for (int n = 0; n < count; n++) {                                         \
        type element;                                                         \
        memcpy(&element, (char *)view->buf + n * sizeof(type), sizeof(type)); \
        numbers[n] = (double)element;                                         \
    }

static int read_elements(Py_buffer *view, double *numbers, int integers)
{
    const char *format = view->format ? view->format : "B";
    const uint16_t one = 1;
    Py_ssize_t size = view->itemsize;
    if (*format == '@' || *format == '=' || *format == (*(const char *)&one ? '<' : '>')) format++;
    if (!format[0] || format[1] || size < 1 || view->len / size > MOST_NUMBERS) return -1;
    int count = (int)(view->len / size), is_signed = strchr("ilq", *format) != NULL;
    if (*format == 'f' && size == 4 && !integers) READ_ELEMENTS(float)
    else if (*format == 'd' && size == 8 && !integers) READ_ELEMENTS(double)
    else if (*format == 'B' && size == 1) READ_ELEMENTS(uint8_t)
    else if (is_signed && size == 4) READ_ELEMENTS(int32_t)
    else if (is_signed && size == 8) READ_ELEMENTS(int64_t)
    else return -1;
    for (int n = 0; n < count; n++)
        if (!(fabs(numbers[n]) <= FLT_MAX)) return -1;
    return count;
}

/* A tuple, a list or an array of at most MOST_NUMBERS. It gives their count. */
static int read_vector(PyObject *object, double *numbers, int integers)
{
    int is_tuple = PyTuple_CheckExact(object);
    if (is_tuple || PyList_CheckExact(object)) {
        Py_ssize_t count = Py_SIZE(object);
        if (count > MOST_NUMBERS) return -1;
        for (Py_ssize_t n = 0; n < count; n++) { /* reading runs no Python code, so a list keeps its length */
            PyObject *item = is_tuple ? PyTuple_GetItem(object, n) : PyList_GetItem(object, n);
            if (!read_number(item, numbers + n, integers)) return -1;
        }
        return (int)count;
    }
    for (Py_ssize_t n = 0; n < PyTuple_Size(array_types); n++) {
        Py_buffer view;
        if (!PyObject_TypeCheck(object, (PyTypeObject *)PyTuple_GetItem(array_types, n))) continue;
        if (PyObject_GetBuffer(object, &view, PyBUF_FORMAT | PyBUF_C_CONTIGUOUS) < 0) {
            PyErr_Clear();
            return -1;
        }
        int count = read_elements(&view, numbers, integers);
        PyBuffer_Release(&view);
        return count;
    }
    return -1;
}

static int read_keyed(PyObject *object, double *number)
{
    if (!PyObject_TypeCheck(object, (PyTypeObject *)keyed_type)) return 0;
    PyObject *key = PyObject_GetAttr(object, key_name);
    if (!key) PyErr_Clear();
    int is_read = key && read_integer(key, number);
    Py_XDECREF(key);
    return is_read;
}

/* As the converters of arguments.py. A new reference, or NULL, with an exception only if memory ran out. */
static PyObject *converted(PyObject *object, char kind)
{
    double numbers[MOST_NUMBERS];
    if (kind == 'o' || (kind == 'f' && PyFloat_CheckExact(object))) return Py_NewRef(object);
    if (kind == 'f') return read_number(object, numbers, 0) ? PyFloat_FromDouble(*numbers) : NULL;
    if (kind != 'v') {
        if (!read_integer(object, numbers)) return NULL;
        return kind == 'b' ? PyBool_FromLong(*numbers != 0) : PyLong_FromLongLong((long long)*numbers);
    }
    int count = read_vector(object, numbers, 0);
    PyObject *tuple = count < 0 ? NULL : PyTuple_New(count);
    for (int n = 0; tuple && n < count; n++) {
        PyObject *number = PyFloat_FromDouble(numbers[n]);
        if (!number || PyTuple_SetItem(tuple, n, number) < 0) Py_CLEAR(tuple);
    }
    return tuple;
}

/* ---- The core of a context. Functions that give -1 have set an exception. ---- */

static int is_bytearray(PyObject *object) { return object && PyByteArray_CheckExact(object); }

static int broken(void)
{
    PyErr_SetString(PyExc_SystemError, "the recorder's fields are not as core.py describes them");
    return -1;
}

/* Room for more bytes at the stream's end, or NULL. */
static inline char *extend(Core *core, Py_ssize_t size)
{
    if (!is_bytearray(core->stream)) {
        broken();
        return NULL;
    }
    Py_ssize_t length = Py_SIZE(core->stream);
    return PyByteArray_Resize(core->stream, length + size) < 0 ? NULL : PyByteArray_AsString(core->stream) + length;
}

static int add_entry(Core *core, const void *entry)
{
    char *end = extend(core, ENTRY_BYTES);
    if (end) memcpy(end, entry, ENTRY_BYTES);
    return end ? 0 : -1;
}

static void replace(PyObject **field, PyObject *value)
{
    PyObject *old = *field;
    Py_XINCREF(value);
    *field = value;
    Py_XDECREF(old);
}

static int append(PyObject *list, PyObject *item)
{
    return list && PyList_CheckExact(list) ? PyList_Append(list, item) : broken();
}

static inline Bits code_at(Core *core, int index) { return index < core->variable_count ? core->codes[index] : 0; }

static int make_room(Core *core, int index)
{
    if (index < 0 || index > 1 << 20) return broken();
    if (index < core->variable_count) return 0;
    Py_ssize_t count = 2 * (Py_ssize_t)index + 1;
    Bits *codes = PyMem_Realloc(core->codes, count * sizeof(Bits));
    if (!codes) {
        PyErr_NoMemory();
        return -1;
    }
    memset(codes + core->variable_count, 0, (count - core->variable_count) * sizeof(Bits));
    core->codes = codes;
    core->variable_count = count;
    return 0;
}

/* There must be room for the index. */
static int store(Core *core, int index, PyObject *key, PyObject *value, Bits code, Bits parts)
{
    if (!core->values || !PyDict_CheckExact(core->values)) return broken();
    if (parts) {
        core->fingerprint ^= core->codes[index] ^ code;
        core->dirty |= parts;
        core->stale = 1;
    }
    core->codes[index] = code;
    return PyDict_SetItem(core->values, key, value);
}

/* One row of current values, or NULL. */
static char *row_at(Core *core, int row)
{
    Py_ssize_t size = (Py_ssize_t)value_count * ENTRY_BYTES;
    if (is_bytearray(core->rows) && row >= 0 && row < Py_SIZE(core->rows) / size)
        return PyByteArray_AsString(core->rows) + row * size;
    broken();
    return NULL;
}

static int scan(Core *core, PyObject *stream)
{
    char *latest = row_at(core, 0);
    if (!latest) return -1;
    if (!is_bytearray(stream) || core->scanned < 0) return broken();
    const char *entries = PyByteArray_AsString(stream);
    for (; core->scanned <= Py_SIZE(stream) - ENTRY_BYTES; core->scanned += ENTRY_BYTES) {
        float tag;
        memcpy(&tag, entries + core->scanned, sizeof tag);
        if (tag >= 0 && tag < value_count) memcpy(latest + (int)tag * ENTRY_BYTES, entries + core->scanned, ENTRY_BYTES);
    }
    return 0;
}

static int save(Core *core, int row)
{
    char *target = scan(core, core->stream) < 0 ? NULL : row_at(core, row);
    if (target) memmove(target, row_at(core, 0), (size_t)value_count * ENTRY_BYTES);
    return target ? 0 : -1;
}

static int recall(Core *core, int row, int source, int target, int count)
{
    if (source < 0 || target < 0 || count < 0 || count > value_count - source || count > value_count - target)
        return broken();
    if (scan(core, core->stream) < 0 || !row_at(core, row)) return -1;
    for (int n = 0; n < count; n++) {
        float entry[5];
        memcpy(entry, row_at(core, row) + (source + n) * ENTRY_BYTES, ENTRY_BYTES);
        entry[0] = (float)(target + n);
        if (memcmp(entry, row_at(core, 0) + (target + n) * ENTRY_BYTES, ENTRY_BYTES) && add_entry(core, entry) < 0)
            return -1;
    }
    return 0;
}

/* A borrowed reference, or NULL with no exception. */
static PyObject *known_state(Core *core, Bits fingerprint)
{
    if (!core->known_states || !PyDict_CheckExact(core->known_states)) return NULL;
    PyObject *key = PyLong_FromUnsignedLongLong(fingerprint);
    if (!key) PyErr_Clear();
    PyObject *state = key ? PyDict_GetItem(core->known_states, key) : NULL;
    Py_XDECREF(key);
    return state;
}

/* As Recorder.sync. */
static int sync_state(Core *core)
{
    PyObject *state = known_state(core, core->fingerprint);
    if (!state) { /* a finaliser has changed the context since `knows_states` looked */
        PyObject *result = PyObject_CallMethodObjArgs((PyObject *)core, sync_name, NULL);
        Py_XDECREF(result);
        return result ? 0 : -1;
    }
    if (state != core->recorded_state) {
        const float entry[5] = {state_tag, 0, 0, 0, 0};
        if (append(core->states, state) < 0 || add_entry(core, entry) < 0) return -1;
        replace(&core->recorded_state, state);
        core->full_at -= STATE_BYTES;
    }
    core->stale = 0;
    replace(&core->open_item, Py_None);
    return 0;
}

/* ---- Effects ---- */

static void effect_dealloc(PyObject *self)
{
    Effect *effect = (Effect *)self;
    for (Py_ssize_t n = 0; n < effect->step_count; n++) {
        Py_XDECREF(effect->steps[n].object);
        Py_XDECREF(effect->steps[n].key);
    }
    PyMem_Free(effect->steps);
    PyMem_Free(effect->guards);
    Py_XDECREF((PyObject *)effect->next);
    free_object(self);
}

static int read_step(Core *core, Effect *effect, PyObject *given, Step *step)
{
    PyObject *object, *key;
    int *numbers = step->numbers;
    if (!PyTuple_Check(given)) return broken();
    if (!PyArg_ParseTuple(given, "iOO(iiii)KK", &step->kind, &object, &key, numbers, numbers + 1, numbers + 2,
                          numbers + 3, &step->code, &step->parts))
        return -1;
    replace(&step->object, object);
    replace(&step->key, key);
    if (step->kind == ADD) {
        if (!PyBytes_CheckExact(object) || !PyBytes_CheckExact(key) || Py_SIZE(key) > Py_SIZE(object) / 4) return broken();
        effect->bytes += Py_SIZE(object);
    }
    if (step->kind == RECALL) effect->bytes += (Py_ssize_t)numbers[3] * ENTRY_BYTES;
    if (step->kind == SYNC) {
        effect->bytes += ENTRY_BYTES + STATE_BYTES;
        effect->syncs = 1;
        for (Step *before = effect->steps; before < step && !effect->sets_before_sync; before++)
            effect->sets_before_sync = before->kind == SET;
    }
    return step->kind == SET ? make_room(core, numbers[0]) : 0;
}

/* From effects.py's `Effect`. */
static int read_effect(Core *core, PyObject *given, Effect *effect)
{
    PyObject *guards, *steps;
    if (!PyTuple_Check(given)) return broken();
    if (!PyArg_ParseTuple(given, "O!O!(ii)(iii)Kpp", &PyTuple_Type, &guards, &PyTuple_Type, &steps, &effect->mode_before,
                          &effect->mode_after, &effect->lowest, &effect->highest, &effect->height_change,
                          &effect->names, &effect->checks_size, &effect->examines))
        return -1;
    effect->guards = PyMem_Calloc(Py_SIZE(guards) + 1, sizeof(Guard));
    effect->steps = PyMem_Calloc(Py_SIZE(steps) + 1, sizeof(Step));
    if (!effect->guards || !effect->steps) {
        PyErr_NoMemory();
        return -1;
    }
    effect->guard_count = Py_SIZE(guards);
    effect->step_count = Py_SIZE(steps);
    for (Py_ssize_t n = 0; n < effect->guard_count; n++) {
        Guard *guard = effect->guards + n;
        if (!PyArg_ParseTuple(PyTuple_GetItem(guards, n), "iK", &guard->index, &guard->code)) return -1;
        if (make_room(core, guard->index) < 0) return -1;
    }
    for (Py_ssize_t n = 0; n < effect->step_count; n++)
        if (read_step(core, effect, PyTuple_GetItem(steps, n), effect->steps + n) < 0) return -1;
    return 0;
}

static inline void hash_key(Call *call, Key *key)
{
    Bits hash = (Bits)(uintptr_t)call;
    for (int n = -1; n < key->length; n++) {
        Bits word = 0;
        if (n >= 0) memcpy(&word, key->words + n, sizeof word);
        hash = (hash ^ word ^ word >> 32) * 0x9E3779B97F4A7C15ull;
        hash ^= hash >> 32;
    }
    key->hash = hash;
}

static inline int holds(Core *core, Effect *effect, Call *call, Key *key)
{
    if (effect->key.hash != key->hash || effect->call != call || effect->key.length != key->length) return 0;
    if (effect->mode_before != core->mode_bits) return 0;
    for (int n = 0; n < key->length; n++)
        if (memcmp(effect->key.words + n, key->words + n, sizeof(double))) return 0;
    for (Py_ssize_t n = 0; n < effect->guard_count; n++)
        if (core->codes[effect->guards[n].index] != effect->guards[n].code) return 0;
    return 1;
}

/* Has Python rehearse a call that keeps coming. Calls whose effects do not pay off are rehearsed ever more rarely. */
static Effect *learn(Core *core, Call *call, Key *key, PyObject *const *arguments, int copying)
{
    Sighting *sighting = core->sightings + key->hash % SIGHTINGS;
    if (sighting->check != (uint32_t)(key->hash >> 32)) {
        *sighting = (Sighting){(uint32_t)(key->hash >> 32), 0, 0};
        return NULL;
    }
    if (sighting->wait) {
        sighting->wait--;
        return NULL;
    }
    PyObject *tuple = tuple_of(arguments, call->count);
    if (!tuple) return NULL;
    PyObject *given = PyObject_CallFunctionObjArgs(call->rehearse, core, tuple, copying ? Py_True : Py_False, NULL);
    Py_DECREF(tuple);
    if (!given) return NULL;

    if (sighting->tries < LONGEST_WAIT) sighting->tries += given == Py_None ? FAILURE_TRIES : 1;
    int excess = sighting->tries - FREE_TRIES;
    sighting->wait = (uint16_t)(excess <= 0 ? 0 : excess < 32 ? excess * excess : LONGEST_WAIT + excess % 7);
    Effect *effect = given == Py_None ? NULL : (Effect *)PyType_GenericAlloc(EffectType, 0);
    if (effect && read_effect(core, given, effect) < 0) Py_CLEAR(effect);
    Py_DECREF(given);
    if (!effect) return NULL;

    Effect **bucket = core->buckets + key->hash % BUCKETS, *last = effect;
    effect->call = call;
    effect->key = *key;
    effect->next = *bucket;
    *bucket = (Effect *)Py_NewRef((PyObject *)effect);
    for (int n = 1; last->next && n < MOST_IN_BUCKET; n++) last = last->next;
    Py_CLEAR(last->next);
    return effect;
}

/* A new reference. NULL if Python is to run the call, or if an exception is set. */
static inline Effect *find(Core *core, Call *call, Key *key, PyObject *const *arguments, int copying)
{
    hash_key(call, key);
    Effect **bucket = core->buckets + key->hash % BUCKETS;
    for (Effect **link = bucket, *effect; (effect = *link); link = &effect->next) {
        if (!holds(core, effect, call, key)) continue;
        if (link != bucket) {
            *link = effect->next;
            effect->next = *bucket;
            *bucket = effect;
        }
        if (effect->hits < HITS_TO_PAY_OFF && ++effect->hits == HITS_TO_PAY_OFF)
            core->sightings[key->hash % SIGHTINGS] = (Sighting){(uint32_t)(key->hash >> 32), 0, 0};
        Py_INCREF((PyObject *)effect);
        return effect;
    }
    return learn(core, call, key, arguments, copying);
}

/* Whether every draw state that the effect will need has been built. Building one may fail, so that is Python's job. */
static int knows_states(Core *core, Effect *effect)
{
    if (!effect->sets_before_sync) return !core->stale || known_state(core, core->fingerprint);
    Bits fingerprint = core->fingerprint;
    int stale = core->stale, knows = 1;
    Py_ssize_t n;
    for (n = 0; knows && n < effect->step_count; n++) {
        Step *step = effect->steps + n;
        if (step->kind == SET && step->parts) {
            step->replaced = core->codes[step->numbers[0]];
            core->codes[step->numbers[0]] = step->code;
            fingerprint ^= step->replaced ^ step->code;
            stale |= step->replaced != step->code;
        } else if (step->kind == SYNC && stale) {
            knows = known_state(core, fingerprint) != NULL;
            stale = 0;
        }
    }
    while (n--)
        if (effect->steps[n].kind == SET && effect->steps[n].parts)
            core->codes[effect->steps[n].numbers[0]] = effect->steps[n].replaced;
    return knows;
}

static inline int fits(Core *core, Effect *effect)
{
    if (effect->examines || core->fault != Py_None || core->mode_bits != effect->mode_before) return 0;
    if (core->height < 1 - effect->lowest || core->height > modelview_depth - effect->highest) return 0;
    if (effect->checks_size && (!is_bytearray(core->stream) || Py_SIZE(core->stream) + effect->bytes > core->full_at))
        return 0;
    return !effect->syncs || knows_states(core, effect);
}

static inline int add_entries(Core *core, Step *step, const double *copied, int copied_count)
{
    char *end = extend(core, Py_SIZE(step->object));
    if (!end) return -1;
    memcpy(end, PyBytes_AsString(step->object), Py_SIZE(step->object));
    const unsigned char *places = Py_SIZE(step->key) ? (const unsigned char *)PyBytes_AsString(step->key) : NULL;
    for (Py_ssize_t n = 0; n < Py_SIZE(step->key); n++)
        if (places[n] && places[n] <= copied_count) {
            float number = (float)copied[places[n] - 1];
            memcpy(end + 4 * n, &number, sizeof number);
        }
    return 0;
}

static inline int repeat(Core *core, Effect *effect, const double *copied, int copied_count)
{
    for (Step *step = effect->steps; step < effect->steps + effect->step_count; step++) {
        int *numbers = step->numbers, status = 0;
        switch (step->kind) {
        case ADD: status = add_entries(core, step, copied, copied_count); break;
        case SYNC: status = core->stale ? sync_state(core) : 0; break;
        case DRAW: status = append(core->geometries, step->object); break;
        case SAVE: status = save(core, numbers[0]); break;
        case RECALL: status = recall(core, numbers[0], numbers[1], numbers[2], numbers[3]); break;
        case SET:
            if (core->codes[numbers[0]] != step->code)
                status = store(core, numbers[0], step->key, step->object, step->code, step->parts);
        }
        if (status < 0) return -1;
    }
    core->mode_bits = effect->mode_after;
    core->height += effect->height_change;
    return 0;
}

/* Drops the effects that looked up one of the names, or all. Freeing them may run any code, so that comes last. */
static void forget(Core *core, Bits names, int all)
{
    Effect *dropped = NULL;
    for (int n = 0; core->buckets && n < BUCKETS; n++)
        for (Effect **link = core->buckets + n, *effect; (effect = *link);) {
            if (all || effect->names & names) {
                *link = effect->next;
                effect->next = dropped;
                dropped = effect;
            } else {
                link = &effect->next;
            }
        }
    while (dropped) {
        Effect *effect = dropped;
        dropped = effect->next;
        effect->next = NULL;
        Py_DECREF((PyObject *)effect);
    }
}

/* ---- The calls that programs make ---- */

static PyObject *in_python(Call *call, PyObject *const *arguments, Py_ssize_t count, PyObject *names)
{
    PyObject *tuple = tuple_of(arguments, count), *keywords = names ? PyDict_New() : NULL, *result = NULL;
    int is_ready = tuple && (keywords || !names);
    for (Py_ssize_t n = 0; is_ready && names && n < PyTuple_Size(names); n++)
        is_ready = PyDict_SetItem(keywords, PyTuple_GetItem(names, n), arguments[count + n]) == 0;
    if (is_ready) result = PyObject_Call(call->definition, tuple, keywords);
    Py_XDECREF(tuple);
    Py_XDECREF(keywords);
    return result;
}

/* A new reference. NULL if Python is to run the call, or if an exception is set. */
static inline Core *current_core(void)
{
    if (only_context) return (Core *)Py_NewRef(only_context);
    PyObject *context = PyObject_GetAttr(current, context_name);
    if (context && !PyObject_TypeCheck(context, CoreType)) Py_CLEAR(context);
    return (Core *)context;
}

/* This and `try_effect` give 1 when the call is done, 0 when Python is to run it, and -1 for an exception. */
static inline int try_attribute(Call *call, PyObject *const *arguments, Py_ssize_t count)
{
    double numbers[MOST_NUMBERS], unit = 0;
    float entry[5] = {0, 0, 0, 0, 1};
    if (call->unit_count) {
        if (count < 1 || !read_integer(arguments[0], &unit)) return 0;
        unit -= call->first_unit;
        if (unit < 0 || unit >= call->unit_count) return 0;
        arguments++, count--;
    }
    if (count == 1 && call->takes_vector) {
        count = read_vector(arguments[0], numbers, call->integers);
    } else {
        if (!call->takes_scalars || count > 4) return 0;
        for (int n = 0; n < count; n++)
            if (!read_number(arguments[n], numbers + n, call->integers)) return 0;
    }
    if (count < 1 || count > 4 || !(call->sizes >> count & 1)) return 0;
    entry[0] = (float)(call->tag + (int)unit);
    for (int n = 0; n < count; n++) {
        if (call->integers) {
            if (numbers[n] < call->low || numbers[n] > call->high) return 0;
            numbers[n] = (numbers[n] + call->shift) * call->scale + call->bias;
        }
        entry[1 + n] = (float)numbers[n];
    }

    Core *core = current_core();
    if (!core) return PyErr_Occurred() ? -1 : 0;
    int status = 0;
    if (is_bytearray(core->stream) && (Py_SIZE(core->stream) <= core->split_at - ENTRY_BYTES || core->mode_bits & COMPILING))
        status = add_entry(core, entry) < 0 ? -1 : 1;
    Py_DECREF((PyObject *)core);
    return status;
}

static inline int read_arguments(Call *call, PyObject *const *arguments, Key *key, double *copied, int *copied_count)
{
    for (int n = 0; n < call->count; n++) {
        char kind = call->kinds[n];
        int is_copied = kind < 'a', count = 1, *length = is_copied ? copied_count : &key->length;
        if (key->length + *copied_count > MOST_WORDS - MOST_NUMBERS - 1) return 0;
        double *numbers = (is_copied ? copied : key->words) + *length;
        if (kind == 'v' || kind == 'V') {
            count = read_vector(arguments[n], numbers, 0);
            if (count < 0 && read_number(arguments[n], numbers, 0)) count = 1;
            if (count < 0) return 0;
        } else if (!(kind == 'o' ? read_keyed(arguments[n], numbers) : read_number(arguments[n], numbers, kind == 'i'))) {
            return 0;
        }
        *length += count;
        if (kind == 'v' || kind == 'V') key->words[key->length++] = count;
    }
    for (int n = 0; n < *copied_count; n++)
        if (!(copied[n] > call->above)) return 0;
    return 1;
}

static inline int try_effect(Call *call, PyObject *const *arguments)
{
    Key key;
    double copied[MOST_WORDS];
    int copied_count = key.length = 0, status = 0;
    if (!read_arguments(call, arguments, &key, copied, &copied_count)) return 0;
    Core *core = current_core();
    if (!core) return PyErr_Occurred() ? -1 : 0;
    Effect *effect = NULL;
    if (core->buckets && !(core->mode_bits & COMPILING)) effect = find(core, call, &key, arguments, call->copies);
    if (effect && effect->examines) {
        Py_DECREF((PyObject *)effect);
        memcpy(key.words + key.length, copied, copied_count * sizeof(double));
        key.length += copied_count;
        effect = copied_count ? find(core, call, &key, arguments, 0) : NULL;
    }
    if (!effect) status = PyErr_Occurred() ? -1 : 0;
    else if (fits(core, effect)) status = repeat(core, effect, copied, copied_count) < 0 ? -1 : 1;
    Py_XDECREF((PyObject *)effect);
    Py_DECREF((PyObject *)core);
    return status;
}

static PyObject *call_attribute(PyObject *self, PyObject *const *arguments, Py_ssize_t count, PyObject *names)
{
    int status = is_on && !names ? try_attribute((Call *)self, arguments, count) : 0;
    return status > 0 ? Py_NewRef(Py_None) : status ? NULL : in_python((Call *)self, arguments, count, names);
}

/* Lets Python say what the exception of an implementation means to the program. */
static PyObject *after_error(Call *call, PyObject *context, PyObject *const *arguments)
{
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    PyObject *given = tuple_of(arguments, call->count);
    PyObject *result = given ? PyObject_CallFunctionObjArgs(call->failed, context, error, given, NULL) : NULL;
    Py_XDECREF(given);
    Py_XDECREF(type);
    Py_XDECREF(error);
    Py_XDECREF(traceback);
    return result;
}

/* As registry.py's `wrapped`. NULL with no exception if that is to run the call. */
static PyObject *try_direct(Call *call, PyObject *const *arguments)
{
    Core *core = current_core();
    PyObject *values = core && !core->mode_bits ? PyTuple_New(1 + call->count) : NULL, *result = NULL;
    if (values) PyTuple_SetItem(values, 0, Py_NewRef((PyObject *)core));
    for (int n = 0; values && n < call->count; n++) {
        PyObject *value = converted(arguments[n], call->kinds[n] | ('a' - 'A'));
        if (!value || PyTuple_SetItem(values, 1 + n, value) < 0) Py_CLEAR(values);
    }
    if (values && !(result = PyObject_Call(call->implementation, values, NULL)) && PyErr_ExceptionMatches(call_errors))
        result = after_error(call, (PyObject *)core, arguments);
    Py_XDECREF(values);
    Py_XDECREF((PyObject *)core);
    return result;
}

static PyObject *call_command(PyObject *self, PyObject *const *arguments, Py_ssize_t count, PyObject *names)
{
    Call *call = (Call *)self;
    if (is_on && !names && count == call->count) {
        int status = call->rehearse ? try_effect(call, arguments) : 0;
        if (status) return status > 0 ? Py_NewRef(Py_None) : NULL;
        PyObject *result = call->implementation ? try_direct(call, arguments) : NULL;
        if (result || PyErr_Occurred()) return result;
    }
    return in_python(call, arguments, count, names);
}

/* Built-in functions are the quickest thing for the interpreter to call. Each has its `Call` as `__self__`. */
static PyObject *function_of(Call *call, PyObject *definition, PyObject *name, PyObject *doc, PyCFunction run)
{
    PyObject *function = NULL;
    replace(&call->definition, definition);
    call->texts = PyTuple_Pack(2, name, doc);
    call->method = (PyMethodDef){NULL, run, METH_FASTCALL | METH_KEYWORDS, NULL};
    if (call->texts && (call->method.ml_name = PyUnicode_AsUTF8AndSize(name, NULL)) &&
        (call->method.ml_doc = PyUnicode_AsUTF8AndSize(doc, NULL)))
        function = PyCFunction_NewEx(&call->method, (PyObject *)call, NULL);
    Py_DECREF((PyObject *)call);
    return function;
}

static Call *new_call(void)
{
    if (current) return (Call *)PyType_GenericAlloc(CallType, 0);
    PyErr_SetString(PyExc_RuntimeError, "configure() must come first");
    return NULL;
}

static PyObject *attribute_call(PyObject *module, PyObject *arguments)
{
    PyObject *definition, *name, *doc;
    Call *call = new_call();
    if (call && !PyArg_ParseTuple(arguments, "OUUiipp(ii)p(ddddd)", &definition, &name, &doc, &call->tag, &call->sizes,
                                  &call->takes_scalars, &call->takes_vector, &call->first_unit, &call->unit_count,
                                  &call->integers, &call->low, &call->high, &call->shift, &call->scale, &call->bias))
        Py_CLEAR(call);
    return call ? function_of(call, definition, name, doc, (PyCFunction)(void (*)(void))call_attribute) : NULL;
}

/* Without `rehearse` a call is never remembered, and without `implementation` it is never direct. */
static PyObject *command_call(PyObject *module, PyObject *arguments)
{
    PyObject *definition, *name, *doc, *rehearse, *implementation, *failed;
    const char *kinds;
    double above;
    if (!PyArg_ParseTuple(arguments, "OUUs(Od)(OO)", &definition, &name, &doc, &kinds, &rehearse, &above,
                          &implementation, &failed))
        return NULL;
    size_t count = strlen(kinds);
    if (count > MOST_PARAMETERS || strspn(kinds, "ifbvoFV") != count) return Py_NewRef(definition);
    Call *call = new_call();
    if (!call) return NULL;
    memcpy(call->kinds, kinds, count);
    call->count = (int)count;
    call->copies = strpbrk(kinds, "FV") != NULL;
    call->above = above;
    if (rehearse != Py_None) replace(&call->rehearse, rehearse);
    if (implementation != Py_None) replace(&call->implementation, implementation);
    replace(&call->failed, failed);
    return function_of(call, definition, name, doc, (PyCFunction)(void (*)(void))call_command);
}

static void call_dealloc(PyObject *self)
{
    Call *call = (Call *)self;
    Py_XDECREF(call->definition);
    Py_XDECREF(call->texts);
    Py_XDECREF(call->rehearse);
    Py_XDECREF(call->implementation);
    Py_XDECREF(call->failed);
    free_object(self);
}

/* ---- Core's methods ---- */

static PyMemberDef core_members[] = {
    {"stream", T_OBJECT_EX, offsetof(Core, stream), 0, NULL},
    {"_values", T_OBJECT_EX, offsetof(Core, values), 0, NULL},
    {"fault", T_OBJECT_EX, offsetof(Core, fault), 0, NULL},
    {"open_item", T_OBJECT_EX, offsetof(Core, open_item), 0, NULL},
    {"_known_states", T_OBJECT_EX, offsetof(Core, known_states), 0, NULL},
    {"_recorded_state", T_OBJECT_EX, offsetof(Core, recorded_state), 0, NULL},
    {"_states", T_OBJECT_EX, offsetof(Core, states), 0, NULL},
    {"_geometries", T_OBJECT_EX, offsetof(Core, geometries), 0, NULL},
    {"_rows", T_OBJECT_EX, offsetof(Core, rows), 0, NULL},
    {"mode_bits", T_INT, offsetof(Core, mode_bits), 0, NULL},
    {"height", T_INT, offsetof(Core, height), 0, NULL},
    {"stale", T_BOOL, offsetof(Core, stale), 0, NULL},
    {"full_at", T_PYSSIZET, offsetof(Core, full_at), 0, NULL},
    {"split_at", T_PYSSIZET, offsetof(Core, split_at), 0, NULL},
    {"_scanned", T_PYSSIZET, offsetof(Core, scanned), 0, NULL},
    {"_dirty", T_ULONGLONG, offsetof(Core, dirty), 0, NULL},
    {"_fingerprint", T_ULONGLONG, offsetof(Core, fingerprint), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyObject **field_of(PyObject *core, PyMemberDef *member) { return (PyObject **)((char *)core + member->offset); }

static int core_traverse(PyObject *self, visitproc visit, void *arg)
{
    for (PyMemberDef *member = core_members; member->type == T_OBJECT_EX; member++) Py_VISIT(*field_of(self, member));
    Py_VISIT((PyObject *)Py_TYPE(self));
    return 0;
}

static int core_clear(PyObject *self)
{
    for (PyMemberDef *member = core_members; member->type == T_OBJECT_EX; member++) replace(field_of(self, member), NULL);
    forget((Core *)self, 0, 1);
    return 0;
}

static void core_dealloc(PyObject *self)
{
    Core *core = (Core *)self;
    PyObject_GC_UnTrack(self);
    core_clear(self);
    PyMem_Free(core->buckets);
    PyMem_Free(core->sightings);
    PyMem_Free(core->codes);
    free_object(self);
}

static int core_init(PyObject *self, PyObject *arguments, PyObject *keywords)
{
    Core *core = (Core *)self;
    forget(core, 0, 1);
    if (core->codes) memset(core->codes, 0, core->variable_count * sizeof(Bits));
    if (!core->sightings) core->sightings = PyMem_Calloc(SIGHTINGS, sizeof(Sighting));
    if (core->sightings && !core->buckets) core->buckets = PyMem_Calloc(BUCKETS, sizeof(Effect *));
    if (!core->buckets) PyErr_NoMemory();
    return core->buckets ? 0 : -1;
}

static PyObject *none_unless_failed(int status) { return status < 0 ? NULL : Py_NewRef(Py_None); }

static PyObject *core_store(PyObject *self, PyObject *arguments)
{
    PyObject *key, *value;
    Bits code, parts;
    int index;
    if (!PyArg_ParseTuple(arguments, "iOOKK", &index, &key, &value, &code, &parts)) return NULL;
    return none_unless_failed(make_room((Core *)self, index) < 0 ? -1 : store((Core *)self, index, key, value, code, parts));
}

static PyObject *core_code_at(PyObject *self, PyObject *arguments)
{
    int index;
    if (!PyArg_ParseTuple(arguments, "i", &index)) return NULL;
    return PyLong_FromUnsignedLongLong(index < 0 ? 0 : code_at((Core *)self, index));
}

static PyObject *core_scan(PyObject *self, PyObject *stream) { return none_unless_failed(scan((Core *)self, stream)); }

static PyObject *core_forget(PyObject *self, PyObject *names)
{
    Bits bits = names == Py_None ? 0 : PyLong_AsUnsignedLongLongMask(names);
    if (PyErr_Occurred()) return NULL;
    forget((Core *)self, bits, names == Py_None);
    return Py_NewRef(Py_None);
}

static PyMethodDef core_methods[] = {
    {"_store", core_store, METH_VARARGS, NULL},
    {"code_at", core_code_at, METH_VARARGS, NULL},
    {"_scan", core_scan, METH_O, NULL},
    {"forget_effects", core_forget, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

/* ---- The modelview stack ---- */

enum { PUSH, POP, COLUMN, TRANSLATE, SCALE, ROTATE, LOAD, MULTIPLY }; /* as in stream.py, counted from PUSH */
enum { MOST_HEIGHT = 64 };

typedef struct {
    double at[4][4]; /* by column and row */
} Matrix;

/* As matrix_math.py's `_rotation`, in the first three rows and columns. */
static void rotation(Matrix *turn, double x, double y, double z, double angle)
{
    double length = sqrt(x * x + y * y + z * z), radians = angle * (3.14159265358979323846 / 180);
    if (length <= ((x != 0) + (y != 0) + (z != 0) > 1 ? 1e-4 : 0)) length = 1, radians = 0;
    const double axis[3] = {x / length, y / length, z / length}, sine = sin(radians), cosine = cos(radians);
    for (int column = 0; column < 3; column++)
        for (int row = 0; row < 3; row++) {
            double across = row == column ? 0 : axis[3 - row - column] * (row == (column + 1) % 3 ? sine : -sine);
            turn->at[column][row] = axis[row] * axis[column] * (1 - cosine) + (row == column ? cosine : across);
        }
}

/* `given` has the columns of a matrix to load or multiply by. The entry's own values are its last. */
static void move(Matrix *result, const Matrix *top, int kind, Matrix *given)
{
    const double *values = given->at[3];
    *result = kind == LOAD ? *given : *top;
    if (kind == ROTATE) rotation(given, values[0], values[1], values[2], values[3]);
    for (int row = 0; row < 4 && kind != LOAD; row++)
        for (int column = kind == TRANSLATE ? 3 : 0; column < (kind == SCALE || kind == ROTATE ? 3 : 4); column++) {
            const double *by = given->at[column];
            double *out = &result->at[column][row];
            if (kind == SCALE) *out *= values[column];
            else *out = top->at[0][row] * by[0] + top->at[1][row] * by[1] + top->at[2][row] * by[2];
            if (kind == TRANSLATE || kind == MULTIPLY) *out += top->at[3][row] * (kind == TRANSLATE ? 1 : by[3]);
        }
}

static int kind_of_move(const char *entry, int push_tag)
{
    float tag;
    memcpy(&tag, entry, sizeof tag);
    return tag >= push_tag && tag <= push_tag + (float)MULTIPLY ? (int)tag - push_tag : -1;
}

/* As modelviews.py's `follow_in_turn`, on bytes: it takes doubles and entries, and gives doubles, int64 and doubles. */
static PyObject *follow(PyObject *module, PyObject *arguments)
{
    const char *stack, *entries;
    Py_ssize_t stack_size, size, moves = 0, made = 0;
    int push_tag;
    if (!PyArg_ParseTuple(arguments, "y#y#i", &stack, &stack_size, &entries, &size, &push_tag)) return NULL;
    Py_ssize_t height = stack_size / (Py_ssize_t)sizeof(Matrix);
    if (height < 1 || height > MOST_HEIGHT || push_tag < 0 || push_tag > 255) return none_unless_failed(broken());
    for (Py_ssize_t at = 0; at + ENTRY_BYTES <= size; at += ENTRY_BYTES) {
        int kind = kind_of_move(entries + at, push_tag);
        moves += kind >= 0;
        made += kind >= TRANSLATE;
    }
    Matrix *matrices = PyMem_Calloc(height + made, sizeof(Matrix)), given = {{{0}}}, last[MOST_HEIGHT];
    int64_t *nodes = PyMem_Calloc(1 + moves, sizeof(int64_t)), on_stack[MOST_HEIGHT];
    PyObject *result = NULL;
    if (matrices && nodes) {
        memcpy(matrices, stack, height * sizeof(Matrix));
        for (made = 0; made < height; made++) on_stack[made] = made;
        nodes[moves = 0] = height - 1;
        for (Py_ssize_t at = 0, columns = 0; at + ENTRY_BYTES <= size; at += ENTRY_BYTES) {
            int kind = kind_of_move(entries + at, push_tag);
            float values[4];
            if (kind < 0) continue;
            memcpy(values, entries + at + 4, sizeof values);
            for (int row = 0; row < 4; row++) given.at[kind == COLUMN ? columns % 3 : 3][row] = values[row];
            columns = kind == COLUMN ? columns + 1 : 0;
            if (kind == PUSH && height < MOST_HEIGHT) on_stack[height] = on_stack[height - 1], height++;
            if (kind == POP && height > 1) height--;
            if (kind >= TRANSLATE) {
                move(matrices + made, matrices + on_stack[height - 1], kind, &given);
                on_stack[height - 1] = made++;
            }
            nodes[++moves] = on_stack[height - 1];
        }
        for (Py_ssize_t n = 0; n < height; n++) last[n] = matrices[on_stack[n]];
        result = Py_BuildValue("y#y#y#", (char *)matrices, (Py_ssize_t)(made * sizeof(Matrix)), (char *)nodes,
                               (Py_ssize_t)((1 + moves) * sizeof(int64_t)), (char *)last,
                               (Py_ssize_t)(height * sizeof(Matrix)));
    } else {
        PyErr_NoMemory();
    }
    PyMem_Free(matrices);
    PyMem_Free(nodes);
    return result;
}

/* ---- Batches ---- */

enum { CELLS = 256 }; /* as in batching.py */

/* As batching.py's `_batch_numbers`. Each draw has five int32: its kind, and its cells' left, bottom, right and top. */
static PyObject *batch_numbers(PyObject *module, PyObject *bytes)
{
    if (!PyBytes_Check(bytes) || Py_SIZE(bytes) / 20 > INT32_MAX) return none_unless_failed(broken());
    int32_t count = (int32_t)(Py_SIZE(bytes) / 20), made = 0, draw[5];
    int32_t *grid = PyMem_Calloc(CELLS * CELLS + (size_t)count, sizeof(int32_t));
    PyObject *numbers = grid ? PyList_New(count) : PyErr_NoMemory();
    for (int32_t n = 0; numbers && n < count; n++) {
        int32_t *kinds = grid + CELLS * CELLS, at = 0;
        memcpy(draw, PyBytes_AsString(bytes) + (size_t)n * sizeof draw, sizeof draw);
        for (int side = 1; side < 5; side++) draw[side] = draw[side] < 0 ? 0 : draw[side] > CELLS ? CELLS : draw[side];
        for (int32_t *row = grid + draw[2] * CELLS; row < grid + draw[4] * CELLS; row += CELLS)
            for (int x = draw[1]; x < draw[3]; x++) at = row[x] > at ? row[x] : at;
        while (at < made && kinds[at] != draw[0]) at++;
        if (at == made) kinds[made++] = draw[0];
        for (int32_t *row = grid + draw[2] * CELLS; row < grid + draw[4] * CELLS; row += CELLS)
            for (int x = draw[1]; x < draw[3]; x++) row[x] = at;
        PyObject *number = PyLong_FromLong(at);
        if (!number || PyList_SetItem(numbers, n, number) < 0) Py_CLEAR(numbers);
    }
    PyMem_Free(grid);
    return numbers;
}

/* ---- The module ---- */

static int are_types(PyObject *tuple)
{
    for (Py_ssize_t n = 0; n < PyTuple_Size(tuple); n++)
        if (!PyType_Check(PyTuple_GetItem(tuple, n))) return 0;
    return 1;
}

static PyObject *configure(PyObject *module, PyObject *arguments)
{
    PyObject *holder, *floats, *integers, *arrays, *keyed, *errors;
    int count;
    if (!PyArg_ParseTuple(arguments, "OO!O!O!O!Ofii", &holder, &PyTuple_Type, &floats, &PyTuple_Type, &integers,
                          &PyTuple_Type, &arrays, &PyType_Type, &keyed, &errors, &state_tag, &count,
                          &modelview_depth))
        return NULL;
    if (!are_types(arrays) || count < 1 || count > 255) return none_unless_failed(broken());
    value_count = count;
    replace(&float_types, floats);
    replace(&integer_types, integers);
    replace(&array_types, arrays);
    replace(&keyed_type, keyed);
    replace(&call_errors, errors);
    replace(&current, holder);
    return Py_NewRef(Py_None);
}

static PyObject *set_only_context(PyObject *module, PyObject *context)
{
    replace(&only_context, PyObject_TypeCheck(context, CoreType) ? context : NULL);
    return Py_NewRef(Py_None);
}

static PyObject *set_on(PyObject *module, PyObject *flag)
{
    is_on = flag == Py_True;
    return Py_NewRef(Py_None);
}

static PyMemberDef call_members[] = {
    {"definition", T_OBJECT_EX, offsetof(Call, definition), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};
static PyType_Slot core_slots[] = {
    {Py_tp_new, (void *)PyType_GenericNew},  {Py_tp_init, (void *)core_init},
    {Py_tp_dealloc, (void *)core_dealloc},   {Py_tp_traverse, (void *)core_traverse},
    {Py_tp_clear, (void *)core_clear},       {Py_tp_members, core_members},
    {Py_tp_methods, core_methods},           {0, NULL},
};
static PyType_Slot call_slots[] = {{Py_tp_dealloc, (void *)call_dealloc}, {Py_tp_members, call_members}, {0, NULL}};
static PyType_Slot effect_slots[] = {{Py_tp_dealloc, (void *)effect_dealloc}, {0, NULL}};

#define PREFIX "wgpu_renderer.opengl.recording._compiled"
#define INTERNAL (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION)
static PyType_Spec core_spec = {
    PREFIX ".Core", sizeof(Core), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, core_slots};
static PyType_Spec call_spec = {PREFIX ".Call", sizeof(Call), 0, INTERNAL, call_slots};
static PyType_Spec effect_spec = {PREFIX ".Effect", sizeof(Effect), 0, INTERNAL, effect_slots};

static PyMethodDef functions[] = {
    {"configure", configure, METH_VARARGS, NULL},
    {"attribute_call", attribute_call, METH_VARARGS, NULL},
    {"command_call", command_call, METH_VARARGS, NULL},
    {"set_only_context", set_only_context, METH_O, NULL},
    {"batch_numbers", batch_numbers, METH_O, NULL},
    {"follow", follow, METH_VARARGS, NULL},
    {"set_on", set_on, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, PREFIX, NULL, -1, functions, NULL, NULL, NULL, NULL};

PyMODINIT_FUNC PyInit__compiled(void)
{
    PyObject *module = PyModule_Create(&definition);
    value_count = 1;
    if (!module || !(CoreType = (PyTypeObject *)PyType_FromSpec(&core_spec)) ||
        !(CallType = (PyTypeObject *)PyType_FromSpec(&call_spec)) ||
        !(EffectType = (PyTypeObject *)PyType_FromSpec(&effect_spec)) ||
        !(context_name = PyUnicode_InternFromString("context")) ||
        !(key_name = PyUnicode_InternFromString("effect_key")) || !(sync_name = PyUnicode_InternFromString("sync")) ||
        PyModule_AddObjectRef(module, "Core", (PyObject *)CoreType) < 0 ||
        PyModule_AddIntConstant(module, "SOURCE_CHECKSUM", SOURCE_CHECKSUM) < 0)
        Py_CLEAR(module);
    return module;
}
