% </script><img src=x onerror="document.title='injected'">
var 1..3: '<img src=x onerror=alert(1)>';
var 1..3: '</script><b>bold';
constraint :: "<i>name</i>" '<img src=x onerror=alert(1)>' < '</script><b>bold';
solve minimize '</script><b>bold';
output ["<script>alert(2)</script><!-- \('</script><b>bold')"];
