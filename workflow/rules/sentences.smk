# A stage's key is a digest of its code, its settings and the keys before it. Its files lie under
# that key in work/, so a stage reruns just when something that it depends on has changed.
SENTENCES = plan.reading_key
MANIFEST = plan.key(
    "manifest", SENTENCES, list(plan.parts), plan.skipped, settings.drop_repeats
)
REPEATS = plan.work(MANIFEST, "repeats.bin") if settings.drop_repeats else []


if plan.downloads:

    rule download:
        """Fetch a corpus that is named by a URL."""
        output:
            file=plan.path("downloads/{url}/{name}"),
        log:
            plan.log("download.{url}.{name}"),
        wildcard_constraints:
            url="|".join(name.split("/")[0] for name in plan.downloads),
            name="[^/]+",
        localrule: True
        threads: 1
        resources:
            mem_mb=500,
            runtime=240,
        params:
            url=lambda wildcards: plan.downloads[f"{wildcards.url}/{wildcards.name}"],
        script:
            "../scripts/download.py"


rule sentences:
    """Read a part of the corpus's files, and cut their text into sentences."""
    input:
        files=plan.files_of,
    output:
        sentences=plan.work(SENTENCES, "{part}.parquet"),
        headers=plan.work(SENTENCES, "{part}.headers.jsonl"),
        manifest=plan.work(SENTENCES, "{part}.json"),
        files=plan.work(SENTENCES, "{part}.files.json"),
    log:
        plan.log("sentences.{part}"),
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=240,
    params:
        part=lambda wildcards: tuple(plan.parts[wildcards.part]),
        options=tuple(plan.options),
        shard_size=plan.shard_size,
    script:
        "../scripts/sentences.py"


rule manifest:
    """Add up what was read, and flag repeated sentences if those are to be dropped."""
    input:
        parts=expand(plan.work(SENTENCES, "{part}.json"), part=plan.parts),
        sentences=expand(plan.work(SENTENCES, "{part}.parquet"), part=plan.parts),
    output:
        manifest=plan.work(MANIFEST, "manifest.json"),
        repeats=plan.work(MANIFEST, "repeats.bin"),
    log:
        plan.log("manifest"),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        corpus=tuple(settings.corpus),
        skipped=plan.skipped,
        drop_repeats=settings.drop_repeats,
    script:
        "../scripts/manifest.py"
