# shellcheck shell=bash
# Runs the stages of ./dev test, lint and platforms side by side, and counts their test cases.

logs=build-logs

# Runs the function stage_NAME. Its output is shown only if it fails.
run_stage() { # NAME
    local start=$SECONDS verdict=ok
    ("stage_${1//-/_}") >"$logs/$1.log" 2>&1 &
    wait $! || verdict=$?
    case $verdict in
    ok) ;;
    77) verdict=skipped && tail -n 1 "$logs/$1.log" ;;
    *) verdict=FAILED && tail -n 150 "$logs/$1.log" ;;
    esac
    echo "$verdict" >"$logs/$1.verdict"
    printf '%-14s %-8s %4d s\n' "$1" "$verdict" $((SECONDS - start))
}

# Two stages run at a time, so that one's serial steps leave no core idle.
run_stages() { # NAME...
    local name running=0
    for name; do
        declare -F "stage_${name//-/_}" >/dev/null || { echo "No stage is called $name." && return 2; }
    done
    rm -rf "$logs" && mkdir "$logs"
    for name; do
        if ((++running > 2)); then wait -n; fi
        run_stage "$name" &
    done
    wait
    echo "Took $SECONDS s in all. The logs are in $logs/."
    python3 .ci/tally.py "$logs" "$@"
}

# Runs the Meson tests of build-NAME, and keeps their results for the count.
run_tests() { # NAME MESON-TEST-ARGUMENT...
    local results=build-$1/meson-logs/testlog.junit.xml status=0
    rm -f "$results"
    meson test -C "build-$1" --print-errorlogs "${@:2}" || status=$?
    [[ ! -f $results ]] || cp "$results" "$logs/$1.xml"
    return "$status"
}
