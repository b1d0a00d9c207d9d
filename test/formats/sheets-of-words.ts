/** Made-up polls, forms and lists of choices in a newcomer's words, with what each means. The meanings are model-labelled. */
const THREE = "1 2 - / 2 - 1 / - 1 2";

export const SHEETS_OF_WORDS = {
  "wishes in German, with a class": {
    text: "Vorname;Nachname;Klasse;Erstwunsch;Zweitwunsch\nMia;Kern;7a;Töpfern;Zirkus\nBen;Kern;7b;Imkern;Töpfern\nMia;Roth;7a;Zirkus;Imkern",
    means: { rows: "Mia Kern|Ben Kern|Mia Roth", columns: "Töpfern|Zirkus|Imkern", scores: THREE },
  },
  "wishes in French, with least and greatest sizes": {
    text: "Élève;Vœu 1;Vœu 2\nLéa;Théâtre;Échecs\nTom;Judo;theatre\nZoé;echecs;Judo",
    capacities:
      "# Ateliers du trimestre\nAtelier;Salle;Effectif min;Effectif max\nJudo;12;0;2\nThéâtre;14;1;3\nÉchecs;3;1;2\nChorale;9;0;8",
    means: { scores: "1 2 - - / 2 - 1 - / - 1 2 -", most: "/ 3 2 2 8", least: "/ 1 1 0 0" },
  },
  "wishes in Japanese": {
    text: "氏名,第1希望,第2希望\n佐藤,化学,物理\n鈴木,生物,化学\n高橋,物理,生物",
    capacities: "研究室,定員\n物理,1\n化学,2\n生物,1",
    means: { rows: "佐藤|鈴木|高橋", scores: THREE, most: "/ 2 1 1" },
  },
  "wishes in Finnish words": {
    text: "Nimi,Ensimmäinen toive,Toinen toive\nAino,Kuoro,Shakki\nEero,Judo,Kuoro\nIlta,Shakki,Judo",
    options: { layout: "choices" },
    asks: "layout",
    means: { scores: THREE },
  },
  "wishes in Hungarian, by number": {
    text: "Név,1. hely,2. hely\nAnna,11,12\nBence,13,11\nCsaba,12,13",
    capacities: "Kód,Téma,Férőhely\n11,Optika,1\n12,Lézer,2\n13,Hang,1",
    means: { columns: "11|12|13", scores: THREE, most: "/ 1 2 1" },
  },
  "lists without a header": {
    text: "Ann,Rowing,Chess,Film\nBob,Film,Rowing\nCy,Chess,Film\nDee,Yoga",
    means: { rows: "Ann|Bob|Cy|Dee", scores: "1 2 3 - / 2 - 1 - / - 1 2 - / - - - 1" },
  },
  "student numbers and project numbers": {
    text: "student_id,pref1,pref2\n2041,1,2\n2077,3,1\n2013,2,3",
    capacities: "id,title,supervisor,max_students\n1,Optics,Dr A,1\n2,Lasers,Dr A,2\n3,Sound,Dr B,1\n4,Heat,Dr B,2",
    means: { rows: "2041|2077|2013", scores: "1 2 - - / 2 - 1 - / - 1 2 -", most: "/ 1 2 1 2" },
  },
  "a number with its title": {
    text: "Student,First choice,Second choice,Why is this your first choice?\nA,1 - Optics,2 - Lasers,I like light\nB,3 - Sound,1 - Optics,music\nC,2 - Lasers,3 - Sound,",
    capacities: "No,Project,Places\n1,Optics,1\n2,Lasers,2\n3,Sound,1",
    means: { scores: THREE, most: "/ 1 2 1" },
  },
  "a ranking question of Microsoft Forms": {
    text:
      "ID,Start time,Completion time,Email,Name,Put the trips in order\n" +
      "1,3/2/26 9:01:10,3/2/26 9:02:00,ann@example.org,Ann Lee,Zoo;Farm;Castle;\n" +
      "2,3/2/26 9:05:10,3/2/26 9:06:00,bo@example.org,Bo Ray,Castle;Zoo;Farm;\n" +
      "3,3/2/26 9:07:10,3/2/26 9:09:00,cy@example.org,Cy Fox,Farm;Castle;Zoo;",
    means: { rows: "Ann Lee|Bo Ray|Cy Fox", scores: "1 2 3 / 2 3 1 / 3 1 2" },
  },
  "a grid question of Google Forms, newest first": {
    text:
      "Marca temporal,Nombre,Elige taller [Cine],Elige taller [Huerto],Elige taller [Radio]\n" +
      "15/03/2026 10:00:00,Ana,1ª opción,2ª opción,\n14/03/2026 18:30:00,Luis,2ª opción,,1ª opción\n" +
      "14/03/2026 09:00:00,Eva,,1ª opción,2ª opción\n13/03/2026 08:00:00,ana,,2ª opción,1ª opción",
    means: { rows: "Ana|Luis|Eva", columns: "Cine|Huerto|Radio", scores: THREE },
  },
  "a grid of ranks in numbers, with yes and no beside it": {
    text:
      "Timestamp,Your name,Rank the labs [Wet],Rank the labs [Dry],Rank the labs [Field],Do you drive?\n" +
      "2026/03/01 9:00:00 AM GMT+1,Ann,1,2,3,Yes\n2026/03/01 9:10:00 AM GMT+1,Bo,2,3,1,No\n2026/03/01 1:10:00 PM GMT+1,Cy,3,1,2,No",
    means: { rows: "Ann|Bo|Cy", columns: "Wet|Dry|Field", scores: "1 2 3 / 2 3 1 / 3 1 2" },
  },
  "namesakes, and one who chose twice": {
    text: "Email,Full name,Choice #1,Choice #2\nj1@example.org,Jo Smith,Art,Band\nj2@example.org,Jo Smith,Golf,Art\nk@example.org,Kim Yu,Band,Band",
    means: { rows: "Jo Smith (j1@example.org)|Jo Smith (j2@example.org)|Kim Yu", scores: "1 2 - / 2 - 1 / - 1 -" },
  },
  "a slip of the pen": {
    text: "Name,1st,2nd\nA,Robotics,Drama\nB,Drama,Robotics\nC,Robotics,Choir\nD,Robtics,Drama",
    capacities: "Robotics,2\nDrama,2\nChoir,1",
    means: { scores: "1 2 - / 2 1 - / 1 - 2 / 1 2 -" },
  },
  "two days in one form": {
    text: "Camper,Monday 1st choice,Monday 2nd choice,Friday 1st choice,Friday 2nd choice\nA,Swim,Hike,Bike,Swim\nB,Bike,Swim,Hike,Bike\nC,Hike,Bike,Swim,Hike",
    options: { score: "2,3" },
    asks: "score",
    means: { scores: THREE },
  },
  "boxes that were ticked": {
    text: 'Helper,Days you can come\nA,"Fri, Sat"\nB,"Sat, Sun"\nC,"Fri, Sat, Sun"\nD,"Fri, Sun"',
    asks: "layout",
  },
  "numbers between semicolons and commas": {
    text: "Team;Priorities\nT1;1,2,3\nT2;3,1,2\nT3;2,3,1",
    means: { rows: "T1|T2|T3", scores: "1 2 3 / 2 3 1 / 3 1 2" },
  },
  "topics by number under plain headings": {
    text: `Alumno,T1,T2,T3\n${Array.from({ length: 24 }, (_, i) => `A${i},${(i % 6) + 1},${((i + 2) % 6) + 1},${((i + 3) % 6) + 1}`).join("\n")}`,
    options: { layout: "choices", frequency: "1,4" },
    asks: "layout",
    means: { columns: "1|2|3|4|5|6" },
  },
  "a poll with months, days and hours above it": {
    text: 'Poll "Stall"\n\n,March 2026,,\n,Mon 2,,Tue 3\n,9:00 – 12:00,13:00 – 16:00,9:00 – 12:00\nAnn,OK,,OK\nBo,,OK,\nCy,OK,OK,\nCount,2,2,1',
    means: { rows: "Ann|Bo|Cy", scores: "1 - 1 / - 1 - / 1 1 -", most: "/" },
  },
  "a poll in French with a third answer": {
    text: '"","2026-03-02","2026-03-02","2026-03-03"\n"","matin","soir","matin"\n"Léa","Oui","Non","Si nécessaire"\n"Tom","Non","Oui","Oui"\n"Zoé","Si nécessaire","Oui","Non"',
    options: { words: "Si nécessaire:0.5" },
    asks: "words",
    means: { columns: "2026-03-02 matin|2026-03-02 soir|2026-03-03 matin", scores: "1 - 0.5 / - 1 1 / 0.5 1 -" },
  },
  "ticks, with how many are needed": {
    text: "Helper,Phone,Gate,Bar,Car park\nAnn,5550101,✓,,✓\nBo,5550102,,✓,\nCy,5550103,✓,✓,\nDee,5550104,✓,,✓\nPeople needed,,2,1,1",
    means: { scores: "1 - 1 / - 1 - / 1 1 - / 1 - 1", most: "/ 2 1 1" },
  },
  "only absences are marked": {
    text: "Doctor,Sat,Sun,Mon\nDr A,away,,\nDr B,,away,away\nDr C,,,away",
    options: { words: "away:never,blank:1" },
    asks: "words",
    means: { scores: "- 1 1 / 1 - - / 1 1 -" },
  },
  "a poll with sums under Czech headings": {
    text: "Jméno,Po,Út,St,Celkem\nEva,ano,ne,ano,2\nJan,ne,ano,ne,1\nOla,ano,ano,ano,3",
    means: { columns: "Po|Út|St", scores: "1 - 1 / - 1 - / 1 1 1", most: "/" },
  },
  "a list of bids": {
    text: "reviewer,paper,bid\nR1,7,yes\nR1,8,maybe\nR2,7,no\nR2,8,yes",
    options: { words: "yes:2,maybe:1" },
    asks: "words",
    means: { scores: "2 1 / - 2" },
  },
  "grades as letters": {
    text: "Player,Goal,Wing,Back\nP1,A,C,B\nP2,B,B,A\nP3,C,A,A",
    options: { words: "A:3,B:2,C:1" },
    asks: "words",
    means: { scores: "3 1 2 / 2 2 3 / 1 3 3" },
  },
};
