#include "sim/sound/audio_file.h"

#include "sim/util/text.h"

static bool note_trouble(audio_file *audio, const char *cause)
{
    return set_error(&audio->trouble, "cannot write '%s': %s", audio->path, cause);
}

bool audio_file_open(audio_file *audio, output_file *file, unsigned rate, zx_error *error)
{
    const int format = has_extension(file->path, ".flac") ? SF_FORMAT_FLAC : SF_FORMAT_WAV;
    SF_INFO about = {.samplerate = (int)rate, .channels = 1, .format = format | SF_FORMAT_PCM_16};

    if (!output_hand_over(file, "sound", error))
        return false;
    *audio = (audio_file){.sound = sf_open(file->temporary, SFM_WRITE, &about), file->path};
    return audio->sound || note_trouble(audio, sf_strerror(NULL)) || audio_file_close(audio, error);
}

void audio_file_add(void *audio, const float *samples, size_t count)
{
    audio_file *self = audio;

    if (!*self->trouble.message &&
        sf_writef_float(self->sound, samples, (sf_count_t)count) != (sf_count_t)count)
        note_trouble(self, sf_strerror(self->sound));
}

bool audio_file_close(audio_file *audio, zx_error *error)
{
    const int status = audio->sound ? sf_close(audio->sound) : 0;

    audio->sound = NULL;
    if (status)
        note_trouble(audio, sf_error_number(status));
    return !*audio->trouble.message || set_error(error, "%s", audio->trouble.message);
}
